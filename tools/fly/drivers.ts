// The drivers of real robots. A new one needs a line here, and nothing else in this folder.
import { CrazyflieDriver } from "../../runtime/drivers/crazyflie/crazyflie-driver.ts";
import { EyebotDriver } from "../../runtime/drivers/eyebot/eyebot-driver.ts";
import type { Link, LiveDriver } from "../../runtime/drivers/live.ts";
import { Px4Driver } from "../../runtime/drivers/px4/px4-driver.ts";
import type { Clock } from "../../runtime/executor/clock.ts";
import { sealOf } from "../links/key.ts";
import { loadMavlink } from "../links/mavlink.ts";

export interface DriverOptions {
  /** Indices into the plan's robots. */
  robots: readonly number[];
  open(robot: number): Promise<Link>;
  clock: Clock;
  /** A tracker's poses will come through `locate`. */
  mocap: boolean;
  /** The mission's passphrase, if one was given. */
  key?: string;
}

/** By the name that a vehicle's `driver` has. */
export const DRIVERS = new Map<string, (options: DriverOptions) => LiveDriver>([
  ["crtp", (options) => new CrazyflieDriver(options)],
  ["mavlink", (options) => new Px4Driver({ ...options, loadCodec: loadMavlink })],
  ["robios", (options) => new EyebotDriver({ ...options, seal: () => sealOf(options.key) })],
]);
