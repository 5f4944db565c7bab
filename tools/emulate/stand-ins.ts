import { messageOf } from "../../compiler/ir/format.ts";
import { driverNameOf, type Mission } from "../../compiler/ir/mission.ts";
import { quoted } from "../../compiler/wording.ts";
import { Drone } from "../../runtime/drivers/crazyflie/emulator/drone.ts";
import type { Berth, StandIn } from "../../runtime/drivers/emulation/stand-in.ts";
import { Eyebot } from "../../runtime/drivers/eyebot/emulator/robot.ts";
import { Px4Vehicle } from "../../runtime/drivers/px4/emulator/vehicle.ts";
import type { Codec } from "../../runtime/mavlink/messages.ts";
import { UsageError } from "../cli/problem.ts";
import { readPassphrase, sealOf } from "../links/key.ts";
import { loadMavlink } from "../links/mavlink.ts";

/** The flags that say what kind of hardware is stood in for. */
export interface HardwareFlags {
  protocol?: number;
  brushless?: boolean;
  /** A port, or true for any. */
  mocap?: number | true;
  keyFile?: string;
}

type SwitchOn = (berth: Berth) => StandIn;

/** By the name of the driver. */
const STAND_INS = new Map<string, (flags: HardwareFlags) => Promise<SwitchOn>>([
  [
    "crtp",
    async ({ protocol, brushless, mocap }) =>
      (berth) =>
        new Drone(berth, { version: protocol, brushless, mocap: mocap !== undefined }),
  ],
  [
    "mavlink",
    async ({ mocap }) => {
      const codec = await requireMavlink();
      return (berth) => new Px4Vehicle(berth, { codec, mocap: mocap !== undefined });
    },
  ],
  [
    "robios",
    async ({ keyFile }) => {
      const seal = sealOf(readPassphrase(keyFile));
      return (berth) => new Eyebot(berth, seal);
    },
  ],
]);

/** Loads what these robots' stand-ins need. */
export async function standInsFor(
  mission: Mission,
  robots: readonly number[],
  flags: HardwareFlags,
): Promise<SwitchOn> {
  const kinds = new Map<string, SwitchOn>();
  for (const name of new Set(robots.map((robot) => driverNameOf(mission, robot)))) {
    kinds.set(name, await STAND_INS.get(name)!(flags));
  }
  return (berth) => kinds.get(driverNameOf(mission, berth.robot))!(berth);
}

function requireMavlink(): Promise<Codec> {
  return loadMavlink().catch((error: unknown) => {
    throw new UsageError("bad-usage", messageOf(error));
  });
}

/**
 * The robots that have a stand-in, but for those that the mission keeps virtual beside real ones.
 * The others must have no link, or a rehearsal would fly them.
 */
export function chooseRobots(mission: Mission): number[] {
  const all = [...mission.robots.keys()];
  const chosen = all.filter((robot) => STAND_INS.has(driverNameOf(mission, robot)));
  const known = `there are stand-ins for vehicles whose driver is ${[...STAND_INS.keys()].map(quoted).join(" or ")}`;
  if (chosen.length === 0) {
    const hint = `${known}; \`skein sim\` flies any vehicle`;
    throw new UsageError("bad-usage", "no robot of this mission can be emulated", hint);
  }
  const real = all.find((robot) => mission.robots[robot].link && !chosen.includes(robot));
  const linked = chosen.filter((robot) => mission.robots[robot].link);
  if (real === undefined) return linked.length > 0 ? linked : chosen;
  throw new UsageError(
    "bad-usage",
    `${mission.robots[real].name} has a link and cannot be emulated, so \`skein fly\` would reach the real robot`,
    `${known}; take out its swarm's \`links\` to rehearse with it virtual`,
  );
}
