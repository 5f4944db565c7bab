// Agishev (2019), table 2.1: how closely a quadrotor follows each kind of curve through waypoints.
import { vehicleOf } from "../../compiler/ir/mission.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import { compile } from "../../index.ts";
import { Autopilot } from "../../runtime/drivers/sim/autopilot.ts";
import { PERFECT } from "../../runtime/drivers/sim/chance.ts";
import { DynamicMotion } from "../../runtime/drivers/sim/motion.ts";
import { simulatePlan } from "../../runtime/drivers/sim/simulate-plan.ts";
import { distanceBetween } from "../../runtime/drivers/sim/truth.ts";
import { createSetpoint } from "../../runtime/executor/driver.ts";
import { TICK } from "../../runtime/executor/model.ts";
import { distance, type Position } from "../../runtime/geometry/vector.ts";
import { type Degree, Spline } from "../../runtime/smoothing/minimum/spline.ts";
import { Trajectory } from "../../runtime/trajectory/trajectory.ts";
import type { Table } from "./table.ts";

const MISSION = "missions/theses/tracking/waypoints.mission";
const COUNTS = [4, 5, 6, 7];
/** Metres a second, along the straight lines between the waypoints. */
const MEAN_SPEED = 1;
const HIS: Position[] = [
  [0, 0, 0],
  [1, 1, 1],
  [2, 0, 2],
  [3, -1, 1],
  [4, -2, 2],
  [5, -1, 3],
  [6, 0, 0],
];
const WAYPOINTS = HIS.map(([x, y, z]): Position => [x, y, z + 1]);
/** His errors, in metres, for each count of waypoints. */
const CURVES: { name: string; degree: Degree | 1; his: number[] }[] = [
  { name: "line", degree: 1, his: [7.48, 8.96, 9.97, 10.59] },
  { name: "minimum acceleration", degree: 3, his: [1.76, 2.08, 2.05, 2.14] },
  { name: "minimum jerk", degree: 5, his: [1.39, 1.7, 1.73, 1.83] },
  { name: "minimum snap", degree: 7, his: [1.26, 1.52, 1.58, 1.73] },
];
const SMOOTHINGS = ["none", "rounded", "min_acceleration", "min_jerk", "min_snap"];

export async function results(): Promise<Table[]> {
  const plans = await Promise.all(SMOOTHINGS.map(planWith));
  return [compareCurves(vehicleOf(plans[0].mission, 0)), await compareSmoothings(plans)];
}

async function planWith(curve: string): Promise<Plan> {
  const { plan, diagnostics } = await compile(MISSION, { set: { curve } });
  if (!plan) throw new Error(`${MISSION} with ${curve}: ${diagnostics[0].message}`);
  return plan;
}

function compareCurves(vehicle: Vehicle): Table {
  const errors = CURVES.map(({ degree }) =>
    COUNTS.map((count) => deviationOf(vehicle, curveThrough(WAYPOINTS.slice(0, count), degree))),
  );
  const overSnap = (own: number[], snap: number[]): string =>
    (own.at(-1)! / snap.at(-1)!).toFixed(2);
  return {
    title: "Agishev, table 2.1: deviation from four curves through the same waypoints",
    method:
      "Each curve passes each waypoint at the same time, for a mean of 1 m/s, and is handed straight " +
      "to the dynamic Crazyflie in calm air: the line keeps its speed through the corners, which no " +
      "proven plan may. The figure is his equation 2.9, the root of the summed squared errors, in " +
      "metres, sampled at 20 Hz. He gives neither his sampling rate nor his quadrotor, so compare " +
      "the order and the ratios, not the sizes. Each cell is his figure, then ours. Our controller " +
      "feeds the curve's acceleration forward, which leaves all three smooth curves within " +
      "millimetres and minimum jerk ahead of minimum snap, unlike his.",
    head: ["curve", ...COUNTS.map((count) => `${count} waypoints`), "over snap, at 7"],
    rows: CURVES.map(({ name, his }, curve) => [
      name,
      ...his.map((error, at) => `${error.toFixed(2)} / ${errors[curve][at].toFixed(4)}`),
      `${overSnap(his, CURVES.at(-1)!.his)} / ${overSnap(errors[curve], errors.at(-1)!)}`,
    ]),
  };
}

function curveThrough(points: Position[], degree: Degree | 1): Piece[] {
  const durations = points.slice(1).map((to, at) => distance(points[at], to) / MEAN_SPEED);
  if (degree === 1) {
    return durations.map((duration, at) => {
      const [x, y, z] = points[at].map((from, axis) => [
        from,
        (points[at + 1][axis] - from) / duration,
      ]);
      return { duration, x, y, z, yaw: [0] };
    });
  }
  const spline = new Spline(degree, durations.length);
  spline.points.set(points.flat());
  spline.durations.set(durations);
  spline.solve(durations.length);
  return durations.map((_, at) => spline.piece(at));
}

/** With no executor, whose failsafe would land a robot that strays as far as the line makes it. */
function deviationOf(vehicle: Vehicle, pieces: Piece[]): number {
  const trajectory = new Trajectory(pieces);
  const autopilot = new Autopilot(vehicle, trajectory, { outage: 0, patience: Infinity });
  const motion = new DynamicMotion(vehicle, autopilot, PERFECT, new Float64Array(3));
  autopilot.hear(
    { now: 0, time: 0, waiting: false, until: trajectory.duration },
    { robot: 0, setpoint: createSetpoint(), onPlan: true },
  );
  const [flown, wanted] = [new Float64Array(4), new Float64Array(4)];
  let sum = 0;
  for (let now = TICK; now <= trajectory.duration; now += TICK) {
    motion.advance(now);
    motion.locate(now, flown);
    trajectory.sample(now, wanted);
    sum += distanceBetween(flown, 0, wanted, 0) ** 2;
  }
  return Math.sqrt(sum);
}

async function compareSmoothings(plans: Plan[]): Promise<Table> {
  const rows: string[][] = [];
  for (const [at, plan] of plans.entries()) {
    const { trace } = (await simulatePlan(plan, { model: "dynamic", metrics: false })).flight!;
    const { start, end } = plan.legs.find(({ step }) => step === "follow")!;
    const errors = [...trace.errors!].filter(
      (_, tick) => trace.times[tick] >= start && trace.times[tick] <= end,
    );
    const rms = Math.hypot(...errors) / Math.sqrt(errors.length);
    const figures = [end - start, 1000 * rms, 1000 * Math.max(...errors)];
    rows.push([`\`${SMOOTHINGS[at]}\``, ...figures.map((figure) => figure.toFixed(2))]);
  }
  return {
    title: "The same seven waypoints as proven plans",
    method:
      `\`${MISSION}\` with each smoothing, over its \`follow\`, on the dynamic model in calm air. ` +
      "Each is timed to the Crazyflie's limits, so the times differ, and `none` stops at each corner.",
    head: ["smoothing", "time (s)", "RMS error (mm)", "worst error (mm)"],
    rows,
  };
}
