import type { ErrorObject, ValidateFunction } from "ajv";
import { cellCount } from "./grid.ts";
import { allStepsOf, type Mission, stepsOf } from "./mission.ts";
import type { Plan } from "./plan.ts";
import { validatorOf } from "./validators.ts";
import type { Shape } from "./world.ts";

const VERSION = 1;
/** Seconds by which sums of durations may differ through rounding. */
const ROUNDING = 1e-6;

/** Why some data is not an IR or a plan that this version can use. */
export class DocumentError extends Error {
  override name = "DocumentError";
  readonly code: "wrong-format" | "newer-format" | "damaged-file";

  constructor(code: DocumentError["code"], message: string) {
    super(message);
    this.code = code;
  }
}

/** Gives parsed JSON back as an IR, or throws a `DocumentError`. */
export function validateMission(data: unknown): Mission {
  const mission = conform<Mission>(data, "skein-ir", validatorOf("mission"));
  checkMission(mission, "");
  return mission;
}

/** Gives parsed JSON back as a plan, or throws a `DocumentError`. It does not prove the plan. */
export function validatePlan(data: unknown): Plan {
  const plan = conform<Plan>(data, "skein-plan", validatorOf("plan"));
  const { mission, robots, legs, actions, duration } = plan;
  checkMission(mission, "/mission");
  if (robots.length !== mission.robots.length) {
    damaged("/robots", `has ${robots.length} robots, and the mission ${mission.robots.length}`);
  }
  robots.forEach(({ name, pieces }, robot) => {
    if (name !== mission.robots[robot].name) {
      damaged(`/robots/${robot}/name`, "is not the name that the mission gives that robot");
    }
    if (pieces.length === 0) damaged(`/robots/${robot}/pieces`, "is empty");
    const total = pieces.reduce((sum, piece) => sum + piece.duration, 0);
    if (Math.abs(total - duration) > ROUNDING) {
      damaged(`/robots/${robot}/pieces`, `last ${total} s, and the plan ${duration} s`);
    }
  });

  const steps = stepsOf(mission.body).length;
  legs.forEach((leg, index) => {
    const path = `/legs/${index}`;
    checkIndex(leg.index, steps, `${path}/index`, "step");
    for (const robot of leg.robots) checkIndex(robot, robots.length, path, "robot");
    checkTime(leg.start, legs[index - 1]?.start ?? 0, duration, `${path}/start`);
    checkTime(leg.end, leg.start, duration, `${path}/end`);
  });
  actions.forEach((action, index) => {
    const path = `/actions/${index}`;
    for (const robot of action.robots) checkIndex(robot, robots.length, path, "robot");
    checkTime(action.time, actions[index - 1]?.time ?? 0, duration, `${path}/time`);
  });
  return plan;
}

function conform<Document>(data: unknown, format: string, validate: ValidateFunction): Document {
  const header: { format?: unknown; version?: unknown } = Object(data);
  if (header.format !== format) {
    const found = typeof header.format === "string" ? `"${header.format.slice(0, 40)}"` : "missing";
    throw new DocumentError("wrong-format", `this is not a ${format} file: its format is ${found}`);
  }
  if (typeof header.version === "number" && header.version > VERSION) {
    throw new DocumentError(
      "newer-format",
      `this ${format} file has version ${header.version} and needs a newer Skein: this one reads version ${VERSION}`,
    );
  }
  try {
    if (validate(data)) return data as Document;
  } catch (error) {
    if (error instanceof RangeError) damaged("", "is nested too deeply");
    throw error;
  }
  return explain(validate.errors ?? []);
}

const TYPES = new Map([
  ["number", "a finite number"],
  ["integer", "a whole number"],
  ["string", "a text"],
  ["boolean", "true or false"],
  ["array", "a list"],
  ["object", "an object"],
]);

/** By the keyword of the schema that is broken. */
const COMPLAINTS = new Map<string, (facts: ErrorObject["params"]) => string>([
  ["type", ({ type }) => `must be ${TYPES.get(type) ?? "of another type"}`],
  ["required", ({ missingProperty }) => `lacks "${missingProperty}"`],
  [
    "additionalProperties",
    ({ additionalProperty: name }) => `has an unknown property "${String(name).slice(0, 40)}"`,
  ],
  ["const", ({ allowedValue }) => `must be ${JSON.stringify(allowedValue)}`],
  ["enum", ({ allowedValues }) => `must be one of ${JSON.stringify(allowedValues)}`],
  ["minimum", ({ limit }) => `must be ${limit} or more`],
  ["exclusiveMinimum", ({ limit }) => `must be more than ${limit}`],
  ["minItems", ({ limit }) => `has too few items: it needs ${limit}`],
  ["maxItems", ({ limit }) => `has too many items: it may have ${limit}`],
]);

/** In a union every branch complains. The one that was meant gets past its tag, and goes deepest. */
function explain(errors: ErrorObject[]): never {
  const depthOf = ({ instancePath }: ErrorObject): number => instancePath.split("/").length;
  const { instancePath, keyword, params } = errors
    .filter((error) => errors.length === 1 || error.keyword !== "const")
    .reduce((best, error) => (depthOf(error) >= depthOf(best) ? error : best));
  damaged(
    instancePath,
    COMPLAINTS.get(keyword)?.(params) ?? "has none of the forms that it may take",
  );
}

function checkMission(mission: Mission, root: string): void {
  const { world, vehicles, swarms, robots } = mission;
  if (world.bounds.min.some((low, axis) => low > world.bounds.max[axis])) {
    damaged(`${root}/world/bounds`, "has its min above its max");
  }
  world.obstacles.forEach(({ shape }, index) => {
    checkShape(shape, `${root}/world/obstacles/${index}/shape`);
  });
  swarms.forEach(({ vehicle }, index) => {
    checkIndex(vehicle, vehicles.length, `${root}/swarms/${index}`, "vehicle");
  });
  const names = new Set<string>();
  robots.forEach(({ name, swarm }, index) => {
    if (names.has(name)) damaged(`${root}/robots/${index}/name`, "is another robot's too");
    names.add(name);
    checkIndex(swarm, swarms.length, `${root}/robots/${index}`, "swarm");
  });
  for (const step of allStepsOf(mission)) {
    const place = `the step on line ${step.span.line}`;
    for (const robot of step.robots) checkIndex(robot, robots.length, place, "robot");
    if (new Set(step.robots).size < step.robots.length) damaged(place, "names a robot twice");
    for (const { value } of Object.values(step.arguments)) {
      if (value.type === "shape") checkShape(value.value, `a shape in ${place}`);
    }
  }
}

function checkShape(shape: Shape, path: string): void {
  if (shape.kind === "grid") {
    const total = shape.runs.reduce((sum, run) => sum + run, 0);
    if (total !== cellCount(shape)) {
      damaged(path, `has runs that add up to ${total} cells, and a size of ${cellCount(shape)}`);
    }
  }
  if (shape.kind === "box" && shape.min.some((low, axis) => low > shape.max[axis])) {
    damaged(path, "has its min above its max");
  }
  if ("heights" in shape && shape.heights && shape.heights[0] > shape.heights[1]) {
    damaged(path, "has its bottom above its top");
  }
}

function checkIndex(index: number, count: number, path: string, noun: string): void {
  if (index >= count) damaged(path, `refers to ${noun} ${index}, and there are only ${count}`);
}

function checkTime(time: number, earliest: number, latest: number, path: string): void {
  if (time < earliest - ROUNDING || time > latest + ROUNDING) {
    damaged(path, `is ${time} s, and must be from ${earliest} s to ${latest} s`);
  }
}

function damaged(path: string, problem: string): never {
  throw new DocumentError("damaged-file", `the file is damaged: ${path || "it"} ${problem}`);
}
