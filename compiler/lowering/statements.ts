import type * as tree from "../../grammar/tree.ts";
import { evaluateConstant } from "../declarations/constant.ts";
import { anyItemOf, evaluateSequence } from "../evaluation/collections.ts";
import { evaluateAs } from "../evaluation/conform.ts";
import type { Local, Scope } from "../evaluation/scope.ts";
import type { Statement } from "../ir/mission.ts";
import { INTEGER } from "../values/type.ts";
import { isKnown } from "../values/value.ts";
import { quoted } from "../wording.ts";
import { addRequirement, eventOf } from "./conditions.ts";
import type { Context } from "./context.ts";
import { Flight } from "./flight.ts";
import { lowerStep } from "./step.ts";

/** Statements that run in order. */
interface Run {
  statements: Statement[];
  /** The robots of each step, those with mistakes included. */
  commands: { robots: number[]; node: tree.Step }[];
}

type Body = tree.Block<tree.Statement>;

function join(runs: readonly Run[]): Run {
  if (runs.length === 1) return runs[0];
  return {
    statements: runs.flatMap(({ statements }) => statements),
    commands: runs.flatMap(({ commands }) => commands),
  };
}

/** A mission's body, which alone may hold requirements and handlers. */
export function lowerBody(body: Body, scope: Scope, context: Context): Statement[] {
  return join(lowerEach(body, scope, context, true).flat()).statements;
}

function lowerBlock(body: Body, scope: Scope, context: Context): Run {
  return join(lowerEach(body, scope, context, false).flat());
}

/** For each statement, its runs: a `for` has one for each pass. */
function lowerEach(body: Body, outer: Scope, context: Context, isTop: boolean): Run[][] {
  let scope = outer;
  const constants = new Map<string, Local>();
  scope.spend(4 + body.items.length * 4, body);
  const runs = body.items.map((node): Run[] => {
    if (node.kind === "constant") {
      scope = declare(node, constants, scope);
      return [];
    }
    if (node.kind === "broken") {
      context.flight.lose();
      if (node.names[0] === "let") scope.module.doubtful.add(node.names[1]);
      return [];
    }
    if (node.kind !== "require" && node.kind !== "handler")
      return lowerStatement(node, scope, context);
    if (isTop) lowerRule(node, scope, context);
    else {
      const message = `${node.kind === "require" ? "a requirement" : "a handler"} holds for the whole mission`;
      scope.error("misplaced-statement", { start: node.start, end: node.condition.end }, message, {
        hint: "move it out of this block, to the top of the mission",
      });
    }
    return [];
  });
  for (const local of constants.values()) {
    const { start } = local.name;
    if (!context.mission.constants.get(start)?.isUsed) context.mission.constants.set(start, local);
  }
  for (const run of runs.flat()) scope.spend(run.commands.length / 4, body);
  return runs;
}

function declare(node: tree.Constant, constants: Map<string, Local>, scope: Scope): Scope {
  const { keyword, name } = node;
  const first = constants.get(name.text);
  if (keyword !== "let") {
    scope.error("misplaced-statement", name, `a \`${keyword}\` is declared outside the mission`, {
      hint: "move it above the mission, or use `let`",
    });
  } else if (first) {
    scope.error("duplicate-name", name, `${quoted(name.text)} is declared twice`, {
      hint: "a name keeps its value; give the new value a new name",
      related: [{ span: scope.spanOf(first.name), message: "first declared here" }],
    });
  }
  const inner = scope.with(name, evaluateConstant(node, scope), node);
  if (inner.locals) constants.set(name.text, inner.locals);
  return inner;
}

function lowerRule(node: tree.Require | tree.Handler, scope: Scope, { mission }: Context): void {
  const span = scope.spanOf({ start: node.start, end: node.condition.end });
  if (node.kind === "require")
    return addRequirement(node.condition, span, mission.requirements, scope);
  const event = eventOf(node.condition, mission.handlers, scope);
  const { statements } = lowerBlock(node.body, scope, {
    mission,
    flight: new Flight(mission.roster, false),
  });
  if (node.body.items.length === 0) {
    scope.error("bad-handler", span, "this handler is empty, and would turn the failsafe off", {
      hint: "say what the robots do, such as `all land`",
    });
  }
  if (event) mission.handlers.push({ event, body: statements, span });
}

function lowerStatement(
  node: tree.Step | tree.Grouping | tree.Repeat | tree.For,
  scope: Scope,
  context: Context,
): Run[] {
  switch (node.kind) {
    case "step": {
      const { step, robots } = lowerStep(node, scope, context);
      return [{ statements: step ? [step] : [], commands: [{ robots, node }] }];
    }
    case "sequence":
      return [lowerBlock(node.body, scope, context)];
    case "together":
      return [lowerTogether(node, scope, context)];
    case "repeat": {
      const count = evaluateAs(
        node.count,
        { ...INTEGER, sign: "nonnegative" },
        scope,
        "the count of a `repeat`",
      );
      const passes = count.kind === "quantity" && isKnown(count) ? count.value : undefined;
      if (!passes || scope.mode === "skim") return skim(node.body, scope, context, passes === 0);
      const runs: Run[] = [];
      for (let pass = 0; pass < passes; pass++) {
        scope.spend(20, node.count);
        runs.push(lowerBlock(node.body, scope, context));
      }
      return [join(runs)];
    }
    case "for": {
      const source = evaluateSequence(node.source, scope);
      if (source.isOpen || source.items.length === 0 || scope.mode === "skim") {
        return skim(
          node.body,
          scope.with(node.variable, anyItemOf(source)),
          context,
          !source.isOpen,
        );
      }
      scope.spend(source.items.length * 20, node.source);
      return source.items.map((item) =>
        lowerBlock(node.body, scope.with(node.variable, item), context),
      );
    }
  }
}

/** Checks a loop's body that is not run. Unless that is by design, it may have done anything. */
function skim(body: Body, scope: Scope, { mission, flight }: Context, isByDesign: boolean): Run[] {
  lowerBlock(body, scope.inMode("skim"), { mission, flight: new Flight(mission.roster, false) });
  if (!isByDesign) flight.lose();
  return [];
}

function lowerTogether(node: tree.Grouping, scope: Scope, context: Context): Run {
  // The passes of a `for` are branches where they can be: where no robot is in two of them.
  const branches = lowerEach(node.body, scope, context, false).flatMap((runs) =>
    runs.length > 1 && conflictsIn(runs, scope).length > 0 ? [join(runs)] : runs,
  );
  for (const { robots, node: step, other } of conflictsIn(branches, scope)) {
    const message = `${context.mission.roster.describe(robots)} cannot be in two branches of one \`together\``;
    scope.error(
      "robot-in-two-branches",
      step.subject,
      message,
      {
        hint: [step, other].some(({ verb }) => verb.text === "light")
          ? 'to change the lights as robots move, give the step `{ lights: ["red", "blue"], light_time: 2 s }`'
          : "each statement of a `together` is a branch; put steps that follow one another in a `sequence { … }`",
        related: [{ span: scope.spanOf(other.subject), message: "the other branch is here" }],
      },
      `${node.start} ${other.start}`,
    );
    // Their steps were followed in an order that means nothing.
    context.flight.lose(robots);
  }
  const busy = branches.map(({ statements }) => statements).filter(({ length }) => length > 0);
  const span = scope.spanOf({ start: node.start, end: node.start + "together".length });
  const statements: Statement[] =
    busy.length > 0 ? [{ kind: "together", branches: busy, span }] : [];
  return { statements, commands: join(branches).commands };
}

/** In each branch, the first step that commands robots of an earlier branch. */
function conflictsIn(
  branches: readonly Run[],
  scope: Scope,
): { robots: number[]; node: tree.Step; other: tree.Step }[] {
  const owners = new Map<number, tree.Step>();
  return branches.flatMap(({ commands }) => {
    const clash = commands.find(({ robots }) => robots.some((robot) => owners.has(robot)));
    const robots = clash?.robots.filter((robot) => owners.has(robot)) ?? [];
    const other = owners.get(robots[0]);
    for (const command of commands) {
      scope.spend(command.robots.length / 2, command.node);
      for (const robot of command.robots) if (!owners.has(robot)) owners.set(robot, command.node);
    }
    return clash && other ? [{ robots, node: clash.node, other }] : [];
  });
}
