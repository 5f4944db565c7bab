// Puts waypoint missions on their vehicles. It arms nothing.
import { counted } from "../../../../compiler/ir/format.ts";
import type { Mission } from "../../../../compiler/ir/mission.ts";
import { type Checker, checkerOf, checkStart, RobotFault } from "../../checklist.ts";
import type { Check } from "../../live.ts";
import type { WaypointMission } from "../export/missions.ts";
import { describeFence, type Fence, fenceItems } from "../fence.ts";
import type { Session } from "../link/session.ts";
import type { Switchboard } from "../link/switchboard.ts";
import { store } from "../link/transfer.ts";
import type { Item } from "../protocol/items.ts";
import {
  checkFirmware,
  checkLink,
  demandHomeWithin,
  demandParked,
  locate,
  next,
  pointOf,
} from "./identity.ts";

/** Seconds in which PX4 judges a mission that it has stored, or judges it again by a new fence. */
const JUDGING = 1.5;
/** Its words on a mission that it will not fly. Those on the transfer begin with capitals. */
const OBJECTION = /^(?!IGN|WPM|Preflight).*(?:mission|geofence|waypoint)/i;

/** `missions` are by robot. Nothing is sent unless every vehicle is found at its own start. */
export async function deliver(
  mission: Mission,
  missions: ReadonlyMap<number, WaypointMission>,
  switchboard: Switchboard,
  report: (check: Check) => void,
): Promise<void> {
  const found = await Promise.all(
    Array.from(missions, async ([robot, own]) => {
      const check = checkerOf(robot, report);
      return { own, check, session: await identify(mission, robot, own.fence, switchboard, check) };
    }),
  );
  if (!found.every(({ session }) => session)) return;
  await Promise.all(found.map(({ session, own, check }) => send(session!, mission, own, check)));
}

async function identify(
  mission: Mission,
  robot: number,
  fence: Fence,
  switchboard: Switchboard,
  check: Checker,
): Promise<Session | undefined> {
  let session: Session | undefined;
  const isOwn =
    (await check("link", async () => checkLink((session = await switchboard.connect(robot))))) &&
    (await check("firmware", () => checkFirmware(session!))) &&
    (await check("position", async () => {
      await demandParked(session!);
      const site = mission.world.origin!;
      const found = checkStart(mission, robot, pointOf(site, await locate(session!)));
      await demandHomeWithin(session!, fence, site);
      return found;
    }));
  return isOwn ? session : undefined;
}

async function send(
  session: Session,
  { world }: Mission,
  { items, fence }: WaypointMission,
  check: Checker,
): Promise<void> {
  const isFenced = await check("fence", async () => {
    await store(session, "fence", fenceItems(fence, world.origin!));
    await session.until(() => false, JUDGING);
    return describeFence(fence);
  });
  if (!isFenced) return;
  await check("mission", async () => {
    const began = session.clock.now();
    await storeAfresh(session, items);
    await session.until(() => false, JUDGING);
    const objection = session.words.complaints(began).find((text) => OBJECTION.test(text));
    if (objection) throw new RobotFault(`it is stored, but PX4 will not fly it: "${objection}"`);
    return items.length > 0
      ? `${counted(items.length, "item")}, read back`
      : "cleared: it stays on the ground";
  });
}

/**
 * PX4 acknowledges the mission that it has already, and neither judges nor rewinds it. One that was
 * broken off would go on from there, by a line that is not proven.
 */
async function storeAfresh(session: Session, items: readonly Item[]): Promise<void> {
  const { missionId } = session.latest.MISSION_CURRENT ?? (await next(session, "MISSION_CURRENT"));
  // Firmware that gives no checksums takes every upload as new.
  if ((await store(session, "mission", items)) !== missionId || missionId === 0) return;
  await store(session, "mission", []);
  await session.until(() => false, JUDGING);
  await store(session, "mission", items);
}
