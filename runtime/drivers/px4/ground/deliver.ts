// Puts waypoint missions on their vehicles. It arms nothing.
import { counted } from "../../../../compiler/ir/format.ts";
import type { Mission } from "../../../../compiler/ir/mission.ts";
import { type Checker, checkerOf, checkStart, RobotFault } from "../../checklist.ts";
import type { Check } from "../../live.ts";
import type { WaypointMission } from "../export/missions.ts";
import { describeFence, fenceItems } from "../fence.ts";
import type { Session } from "../link/session.ts";
import type { Switchboard } from "../link/switchboard.ts";
import { store } from "../link/transfer.ts";
import { checkFirmware, checkLink, demandParked, locate, pointOf } from "./identity.ts";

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
      return { own, check, session: await identify(mission, robot, switchboard, check) };
    }),
  );
  if (!found.every(({ session }) => session)) return;
  await Promise.all(found.map(({ session, own, check }) => send(session!, mission, own, check)));
}

async function identify(
  mission: Mission,
  robot: number,
  switchboard: Switchboard,
  check: Checker,
): Promise<Session | undefined> {
  let session: Session | undefined;
  const isOwn =
    (await check("link", async () => checkLink((session = await switchboard.connect(robot))))) &&
    (await check("firmware", () => checkFirmware(session!))) &&
    (await check("position", async () => {
      await demandParked(session!);
      return checkStart(mission, robot, pointOf(mission.world.origin!, await locate(session!)));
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
    await store(session, "mission", items);
    await session.until(() => false, JUDGING);
    const objection = session.words.complaints(began).find((text) => OBJECTION.test(text));
    if (objection) throw new RobotFault(`it is stored, but PX4 will not fly it: "${objection}"`);
    return items.length > 0
      ? `${counted(items.length, "item")}, read back`
      : "cleared: it stays on the ground";
  });
}
