// Every two of a planner, a smoothing, a control, an avoidance strategy and a vehicle meet in a mission.
import { expect, test } from "vitest";
import { check, simulate } from "../../index.ts";
import { BACKENDS } from "../../runtime/registry.ts";
import { compileText, errorsOf, expectSafe, poseAt } from "../support/compile.ts";
import { UNITS } from "../support/crowds.ts";

/** An option may also be left out. */
const FACTORS = {
  vehicle: Object.keys(UNITS),
  planner: ["", ...BACKENDS.planner.keys()],
  smooth: ["", ...BACKENDS.smoothing.keys()],
  control: ["", ...BACKENDS.control.keys()],
  avoid: ["", ...BACKENDS.avoidance.keys()],
};

/** Three robots in a row, with a post between them and their goal. */
function missionOf({ vehicle = "eyebot", ...options }) {
  const given = Object.entries(options).flatMap(([name, value]) =>
    value ? `${name}: ${value}` : [],
  );
  const flies = vehicle === "crazyflie" || vehicle === "px4_quad";
  return `let k = ${UNITS[vehicle]} m
map room {
  bounds: box((-4, -3, 0) * k, (4, 3, 2) * k)
  obstacles: [cylinder((0, 0.1) * k, radius: 0.15 * k)]
}
swarm team {
  vehicle: ${vehicle}
  count: 3
  start: column(spacing: 0.6 * k) at (-1.8, 0) * k
}
mission go on room {
  ${flies ? "team takeoff to k" : ""}
  team move to (1.8, 0) * k ${given.length > 0 ? `{ ${given.join(", ")} }` : ""}
  ${flies ? "team land" : ""}
}`;
}

const refusalsOf = (choice) =>
  errorsOf(check("test.mission", { read: () => Buffer.from(missionOf(choice)) }));
const nameOf = (choice) =>
  Object.keys(FACTORS)
    .flatMap((name) => (name in choice ? `${name}: ${choice[name] || "-"}` : []))
    .join(", ");
const holds = (choice, pair) =>
  Object.entries(pair).every(([name, value]) => choice[name] === value);

const PAIRS = Object.entries(FACTORS).flatMap(([name, values], at, all) =>
  all
    .slice(at + 1)
    .flatMap(([other, others]) =>
      values.flatMap((value) => others.map((second) => ({ [name]: value, [other]: second }))),
    ),
);
const REFUSED = PAIRS.filter((pair) => refusalsOf(pair).length > 0);

/** Greedily, whole choices that hold every pair that `check` accepts. */
function cover() {
  const choices = [];
  for (let open = PAIRS.filter((pair) => !REFUSED.includes(pair)); open.length > 0;) {
    const choice = { ...open[0] };
    for (const [name, values] of Object.entries(FACTORS)) {
      const worthOf = (value) => {
        const tried = { ...choice, [name]: value };
        return REFUSED.some((pair) => holds(tried, pair))
          ? -1
          : open.filter((pair) => holds(tried, pair)).length;
      };
      choice[name] ??= values.reduce((best, value) =>
        worthOf(value) > worthOf(best) ? value : best,
      );
    }
    choices.push(choice);
    open = open.filter((pair) => !holds(choice, pair));
  }
  return choices;
}

test.for(REFUSED.map((pair) => [nameOf(pair), pair]))(
  "%s is refused by check, which names it",
  ([, pair]) => {
    const [{ message, span }] = refusalsOf(pair);
    const backends = Object.entries(pair).flatMap(([name, value]) =>
      name === "vehicle" ? [] : value,
    );
    expect(
      backends.some((name) => message.includes(`\`${name}\``)),
      message,
    ).toBe(true);
    expect(span.line).toBe(13);
  },
);

test.for(cover().map((choice) => [nameOf(choice), choice]))("%s arrives", async ([, choice]) => {
  const plan = expectSafe(await compileText(missionOf(choice)), 0.05);
  const unit = UNITS[choice.vehicle];
  const ends = [0, 1, 2].map((robot) => poseAt(plan, robot, plan.duration));
  const [x, y] = [0, 1].map((axis) => ends.reduce((sum, end) => sum + end[axis], 0) / 3 / unit);
  expect(Math.hypot(x - 1.8, y)).toBeLessThan(0.2);
  const { flight, diagnostics } = await simulate(plan, { metrics: false, live: true });
  expect(errorsOf({ diagnostics })).toEqual([]);
  expect(flight.report.ok).toBe(true);
});
