// Resets a drone's Kalman filter, and waits until it has settled.
import { formatLength } from "../../../../compiler/ir/format.ts";
import type { Robot } from "../../../../compiler/ir/mission.ts";
import { centroid, distance, type Position } from "../../../geometry/vector.ts";
import { RobotFault } from "../../checklist.ts";
import type { Drone } from "../drone.ts";
import type { Motion, Status } from "../telemetry/feed.ts";

const [KALMAN, PID, MELLINGER] = [2, 1, 2];
/** A motor's greatest command, and the command for a newton that the firmware comes with. */
const [FULL_COMMAND, STOCK_SCALE] = [65_535, 132_000];
/** Kilograms. A Brushless that is said to weigh less has had its thrust corrected that way. */
const LEAST_MASS = 0.035;
/** Seconds: for which the reset is held, for which all must be steady, and that this may take. */
const [RESET, WINDOW, PATIENCE] = [0.1, 2, 15];
/** Square metres by which a variance may move in a second, as cflib has it, and that it may be. */
const [VARIANCE_DRIFT, LARGEST_VARIANCE] = [0.0002, 10];
/** Metres that the estimate may wander in a window, besides its noise. */
const DRIFT = 0.01;
/** The fewest that a position is taken from. */
const SAMPLES = 8;

export interface Estimate {
  position: Position;
  /** The standard deviation along each axis. */
  noise: number;
}

/**
 * Gives what the operator should know. The default controller ignores a setpoint's velocity, and
 * trails a moving one by decimetres. Any other is the owner's choice, and is kept.
 */
export async function chooseController(drone: Drone): Promise<string[]> {
  const { name, suitsMellinger } = drone.airframe;
  const controller = (await drone.get("stabilizer.controller")) ?? PID;
  if (controller > PID) return controller === MELLINGER ? scaleThrust(drone) : [];
  if (!suitsMellinger) {
    return [
      `kept the PID controller, which trails its path: Mellinger's is not tuned for a ${name}`,
    ];
  }
  await drone.set("stabilizer.controller", MELLINGER);
  return ["switched to the Mellinger controller", ...(await scaleThrust(drone))];
}

/**
 * Mellinger's controller turns newtons into motor commands by one figure for every airframe. A
 * Brushless gets 1.6 times the thrust that is meant: it leaps up, and hovers a decimetre too high.
 */
async function scaleThrust(drone: Drone): Promise<string[]> {
  const { thrust } = drone.airframe;
  if (thrust === undefined || (await drone.get("ctrlMel.massThrust")) !== STOCK_SCALE) return [];
  if (((await drone.get("ctrlMel.mass")) ?? 0) < LEAST_MASS) return [];
  await drone.set("ctrlMel.massThrust", FULL_COMMAND / thrust);
  return ["scaled Mellinger's thrust to its motors"];
}

/** A drone that only measures its own motion has nothing else to tell it where it starts. */
export async function resetEstimator(drone: Drone, { start, heading }: Robot): Promise<void> {
  await drone.set("stabilizer.estimator", KALMAN);
  for (const [at, name] of (["X", "Y", "Z", "Yaw"] as const).entries()) {
    const param = `kalman.initial${name}` as const;
    if (drone.has(param)) await drone.set(param, [...start, heading][at]);
  }
  await drone.set("kalman.resetEstimation", 1);
  await drone.session.pause(RESET);
  await drone.set("kalman.resetEstimation", 0);
}

/** Rejects with a RobotFault if it does not settle, or is noisier than `noisiest`. */
export async function settle(drone: Drone, noisiest: number): Promise<Estimate> {
  const { session, feed, rates } = drone;
  const began = session.clock.now();
  const [motions, statuses] = [new Set<Motion>(), new Set<Status>()];
  let complaint = "";
  while (session.clock.now() < began + PATIENCE) {
    await session.pause(0.5 / rates.motion);
    if (feed.motion) motions.add(feed.motion);
    if (feed.status) statuses.add(feed.status);
    const from = session.clock.now() - WINDOW;
    if (from < began) continue;
    const isRecent = ({ measured }: { measured: number }): boolean => measured >= from;
    const verdict = judge([...motions].filter(isRecent), [...statuses].filter(isRecent), noisiest);
    if (typeof verdict !== "string") return verdict;
    complaint = verdict;
  }
  throw new RobotFault(
    `it has not settled in ${PATIENCE} s (${complaint}): check the positioning system`,
  );
}

/** Over a few samples, so that noise does not decide. */
export async function averagePosition({ session, feed, rates }: Drone): Promise<Position> {
  const places: Position[] = [];
  while (places.length < SAMPLES) {
    await session.pause(1 / rates.motion);
    places.push(feed.motion!.position);
  }
  return centroid(places);
}

function judge(motions: Motion[], statuses: Status[], noisiest: number): Estimate | string {
  if (motions.length < SAMPLES || statuses.length < 3) return "too little telemetry comes";
  for (let axis = 0; axis < 3; axis++) {
    const variances = statuses.map((status) => status.variances[axis]);
    const [least, most] = [Math.min(...variances), Math.max(...variances)];
    if (most > LARGEST_VARIANCE) return "it does not know where it is";
    if (most - least > VARIANCE_DRIFT * WINDOW) return "its variance is still changing";
  }
  const places = motions.map(({ position }) => position);
  const [position, half] = [centroid(places), places.length >> 1];
  const squares = places.reduce((sum, place) => sum + distance(place, position) ** 2, 0);
  const noise = Math.sqrt(squares / (3 * places.length));
  const drift = distance(centroid(places.slice(0, half)), centroid(places.slice(half)));
  if (drift > DRIFT + noise) return `it drifts by ${formatLength(drift, 2)} a second`;
  return noise > noisiest ? `it scatters by ${formatLength(noise, 2)}` : { position, noise };
}
