// Takes one drone from an open link to ready to arm.
import { counted, formatLength } from "../../../../compiler/ir/format.ts";
import { allStepsOf } from "../../../../compiler/ir/mission.ts";
import type { Plan } from "../../../../compiler/ir/plan.ts";
import { distance, type Position } from "../../../geometry/vector.ts";
import { changesLights } from "../../../steps/lights.ts";
import { checkerOf, NO_POSE, RobotFault } from "../../checklist.ts";
import type { Check, Fix } from "../../live.ts";
import type { Course } from "../course.ts";
import { Drone } from "../drone.ts";
import type { Session } from "../link/session.ts";
import { protocolVersion } from "../protocol/queries.ts";
import { ratesOf } from "../rates.ts";
import type { Tables } from "../tables.ts";
import { checkBattery, checkLink, checkPosition, checkState } from "./checks.ts";
import { averagePosition, chooseController, resetEstimator, settle } from "./estimator.ts";
import { upload } from "./upload.ts";

/** Seconds: for the whole of it, and for a tracker's first fix. */
const [LONGEST, FIRST_FIX] = [300, 5];
/** Seconds after which a tracker's fix is stale, and metres by which the estimate may differ from it. */
const [STALE, AGREEMENT] = [0.5, 0.05];

/** One drone's place in the driver. It fills as the checks pass. */
export interface Berth {
  robot: number;
  session?: Session;
  version?: number;
  drone?: Drone;
  /** The tracker's latest, and when it came. */
  fix?: Fix & { time: number };
  noise: number;
  hasRing: boolean;
}

export interface Inspection {
  plan: Plan;
  course: Course;
  tables: Tables;
  mocap: boolean;
  report: (check: Check) => void;
}

/** The checks that cannot be made after one that fails are left out. */
export async function inspect(berth: Berth, inspection: Inspection): Promise<void> {
  const { plan, course, tables, mocap, report } = inspection;
  const [session, { robot }, { mission }] = [berth.session!, berth, plan];
  const check = checkerOf(robot, report);

  session.deadline = session.clock.now() + LONGEST;
  const isReady =
    (await check("link", async () => {
      berth.version = await session.ask(protocolVersion()).catch(() => {
        session.demandOpen();
        throw new RobotFault(
          "no answer: check that it is on, and that its link's address is right",
        );
      });
      return checkLink(session);
    })) &&
    (await check("firmware", async () => {
      const rates = ratesOf(plan, session.link, mocap);
      berth.drone = await Drone.connect(session, berth.version!, rates, tables);
      return `protocol ${berth.version}`;
    })) &&
    (await check("state", () => checkState(berth.drone!)));
  if (!isReady) return;

  const drone = berth.drone!;
  await check("battery", () => checkBattery(drone, course, mission));
  let position: Position | undefined;
  await check("estimate", async () => {
    if (mocap) await awaitFix(berth, FIRST_FIX);
    const note = (await chooseController(drone)).map((each) => `; ${each}`).join("");
    await resetEstimator(drone, mission.robots[robot]);
    const estimate = await settle(drone, course.vehicle.trackingError);
    if (mocap) await agreeWithTracker(berth, estimate.position);
    ({ position, noise: berth.noise } = estimate);
    return `settled${mocap ? " on the tracker's fixes" : ""}, with ${formatLength(Number(berth.noise.toFixed(4)), 2)} of noise${note}`;
  });
  if (position) {
    await check("position", () => checkPosition(drone, position!, mission.robots[robot], course));
  }
  await check("upload", async () => {
    if (course.segments.length === 0) return "nothing: its flight is streamed";
    await upload(session, course.memory);
    return `${counted(course.segments.length, "segment")} in ${counted(course.memory.length, "byte")}, read back`;
  });
  const steps = allStepsOf(mission);
  if (steps.some((step) => changesLights(step) && step.robots.includes(robot))) {
    await check("light", async () => {
      berth.hasRing = drone.has("ring.effect") && (await drone.get("deck.bcLedRing")) !== 0;
      return berth.hasRing ? "LED ring" : "it has no LED ring, so `light` will do nothing";
    });
  }
  session.deadline = Infinity;
}

/** What may have changed while the operator was asked. Rejects with a RobotFault. */
export async function inspectAgain(berth: Berth, { mission }: Plan, course: Course): Promise<void> {
  const drone = berth.drone!;
  await checkState(drone);
  if (drone.feed.stamps.restarts > 0) throw new RobotFault("it has restarted since it was checked");
  if (berth.fix) await awaitFix(berth, STALE);
  checkBattery(drone, course, mission);
  checkPosition(drone, await averagePosition(drone), mission.robots[berth.robot], course);
}

async function awaitFix(berth: Berth, patience: number): Promise<Fix> {
  const session = berth.session!;
  for (const end = session.clock.now() + patience; session.clock.now() < end;) {
    if (berth.fix && berth.fix.time > session.clock.now() - STALE) return berth.fix;
    await session.pause(STALE / 10);
  }
  throw new RobotFault(NO_POSE);
}

async function agreeWithTracker(berth: Berth, position: Position): Promise<void> {
  const gap = distance((await awaitFix(berth, STALE)).position, position);
  if (gap <= AGREEMENT) return;
  throw new RobotFault(
    `it is ${formatLength(gap, 2)} from the tracker's pose: take off any other positioning deck`,
  );
}
