// Hand-made flights that between them use every part of the page.
import { encodeRuns } from "../../../compiler/ir/grid.ts";
import { summariseFlownLeg } from "../../../runtime/drivers/sim/report.ts";
import { simulatePlan } from "../../../runtime/drivers/sim/simulate-plan.ts";
import { measureFlight } from "../../../runtime/metrics/measure-flight.ts";
import { prove } from "../../../runtime/proof/prove.ts";
import { DRONE, handPlan, route, SPAN } from "../../support/hand-plan.ts";

export async function fly(plan, rest = {}) {
  const { flight } = await simulatePlan(plan, { model: "kinematic" });
  return { plan, ...flight, sources: new Map(), ...rest };
}

export function spanAt(line, file = SPAN.file) {
  return { ...SPAN, file, line, endLine: line };
}

export function room(plan, half, height = 2.5) {
  plan.mission.world.bounds = { min: [-half, -half, 0], max: [half, half, height] };
  return plan;
}

const MAIN = `import "laps.mission"

mission show on room {
  bots takeoff to 1 m
  bots[0] light "red" // port
  together {
    bots[0] move to (2, 0) m
    bots[1] move to (0, 2) m
  }
  bots photograph
  bots wait
}`;

const LAPS = "// Shared steps.\nbots land\n";

const square = (x, y, half) => [
  [x - half, y - half],
  [x + half, y - half],
  [x + half, y + half],
  [x - half, y + half],
];

const OBSTACLES = [
  { shape: { kind: "box", min: [-3.5, -3.2], max: [1, -3] } },
  { shape: { kind: "box", min: [2.5, -3], max: [3.5, -2], heights: [0, 0.7] } },
  { shape: { kind: "cylinder", centre: [-2.5, 2.5], radius: 0.4 } },
  { shape: { kind: "sphere", centre: [-2, -1.5, 1.6], radius: 0.4 } },
  {
    shape: {
      kind: "prism",
      outline: square(2.4, 2.4, 0.9),
      holes: [square(2.4, 2.4, 0.5)],
      heights: [0, 1],
    },
  },
  {
    shape: { kind: "cylinder", centre: [1.4, -1.4], radius: 0.3, heights: [0, 1.4] },
    hidden: true,
  },
  {
    shape: { kind: "box", min: [-3.5, 3.3], max: [-3, 3.8], heights: [0, 0.5] },
    velocity: [0.25, 0, 0],
  },
];

/**
 * Two drones take off (0 to 4 s), cross each other's way in turn in a `together` (4 to 16 s), and
 * land on a line of an imported file (16 to 20 s).
 */
export async function show() {
  const routes = [
    route(4, [-2, 0, 0], [-2, 0, 1], [0, 0, 1], [2, 0, 1], [2, 0, 1], [2, 0, 0]),
    route(
      4,
      [0, -2, 0],
      [0, -2, 1],
      [0, -2, 1, 1.57],
      [0, -0.6, 1, 1.57],
      [0, 2, 1, 1.57],
      [0, 2, 0, 1.57],
    ),
  ];
  const red = { colour: { value: { type: "string", value: "red" } } };
  const actions = [
    { action: "light", time: 4, robots: [0], arguments: red, line: 5 },
    { action: "photograph", time: 16, robots: [0, 1], arguments: {}, line: 10 },
    { action: "wait", time: 18, robots: [0, 1], arguments: {}, line: 11 },
  ];
  const plan = room(
    handPlan(routes, { vehicle: DRONE, obstacles: OBSTACLES, actions, name: "show" }),
    4,
  );
  plan.proof = prove(plan).figures;
  const sources = new Map([
    [SPAN.file, MAIN],
    ["laps.mission", LAPS],
  ]);
  // It is flown as one proven leg, since the executor would steer a rehearsed one for itself.
  const flight = await fly(plan, { sources });
  const leg = (step, span, start, end, robots, rest = {}) => {
    return {
      ...plan.legs[0],
      step,
      span,
      line: span.line,
      start,
      end,
      robots,
      method: "straight",
      ...rest,
    };
  };
  plan.legs = [
    leg("takeoff", spanAt(4), 0, 4, [0, 1]),
    leg("move", spanAt(7), 4, 16, [0], { method: "pareto", coordination: coordination() }),
    leg("move", spanAt(8), 4, 16, [1], { status: "rehearsed" }),
    leg("land", spanAt(2, "laps.mission"), 16, 20, [0, 1]),
  ];
  plan.legs.forEach((each, index) => (each.index = index));
  flight.report.legs = plan.legs.map((each) => summariseFlownLeg(plan, each));
  flight.report.metrics = measureFlight(plan, flight.trace, plan.legs, []);
  return flight;
}

/** The show, as if unguarded, with a potential field on its first move and things in its journal. */
export async function eventful() {
  const flight = await show();
  const { plan, report } = flight;
  const field = { kind: "avoidance", name: "potential_field", arguments: {} };
  const given = { avoid: { value: { type: "backend", value: field } } };
  plan.mission.body.push({ ...plan.mission.body[0], robots: [0], arguments: given });
  report.conditions.guard = false;
  report.events = [
    { kind: "guard", time: 6, end: 7, robots: ["bots[0]"] },
    { kind: "sensed", time: 6.2, robots: ["bots[0]"], values: [5] },
    { kind: "shell", time: 9, end: 10, robots: ["bots[0]", "bots[1]"] },
    { kind: "shell", time: 9.5, end: 10.5, robots: ["bots[1]", "bots[0]"] },
  ];
  return flight;
}

function coordination() {
  const cells = Uint8Array.from({ length: 40 * 40 }, (_, cell) =>
    Number(Math.hypot((cell % 40) - 19.5, Math.floor(cell / 40) - 19.5) < 3),
  );
  const path = [
    [0, 0],
    [2, 0],
    [4, 1.4],
    [4, 4],
  ];
  const diagram = {
    robots: [0, 1],
    lengths: [4, 4],
    size: [40, 40],
    runs: encodeRuns(cells),
    path,
  };
  const mirrored = { ...diagram, robots: [1, 0], path: path.map(([x, y]) => [y, x]) };
  return { combinations: 16, searched: 3, diagrams: [diagram, mirrored] };
}

/** Trajectories with no source, as `verify` has them: two drones pass 10 cm apart at 4 s. */
export function nearMiss() {
  const routes = [route(8, [-2, 0, 1], [2, 0, 1]), route(8, [2, 0.1, 1, 3.14], [-2, 0.1, 1, 3.14])];
  const plan = handPlan(routes, { vehicle: { ...DRONE, radius: 0.04 } });
  const { figures, diagnostics } = prove(plan);
  plan.proof = figures;
  return fly(plan, { diagnostics });
}
