// What a program hands to `fly`, and what it gets back.
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Backend } from "../../compiler/ir/value.ts";
import type { Link } from "../../runtime/drivers/live.ts";
import type { Clock } from "../../runtime/executor/clock.ts";
import type { Outcome } from "../../runtime/executor/execute.ts";
import type { Level } from "../log/format.ts";
import type { Plugin } from "../plugins/api.ts";
import type { Controls } from "./controls.ts";
import type { Finding } from "./finding.ts";
import type { Timing } from "./metronome.ts";
import type { RobotStatus, Status } from "./status.ts";
import type { ChannelName } from "./tracker/channel.ts";

/** What an operator must see before arming. */
export interface Briefing {
  checks: Finding[];
  notices: string[];
}

export interface FlyOptions {
  /** Asked once every check has passed. Nothing arms unless it gives true. */
  confirm?: (briefing: Briefing) => boolean | Promise<boolean>;
  /** Ends after the checks. */
  dryRun?: boolean;
  /** Calls the flight off, or lands it. */
  signal?: AbortSignal;
  /** A mission that has a `wait` needs them. */
  controls?: Controls;
  /** The path of a new MCAP file, which is made just before arming. */
  log?: string;
  /** The mission's texts, for the log. */
  sources?: ReadonlyMap<string, string>;
  /** Where a tracker's poses come from, and where signal readings do. They may be the same. */
  mocap?: ChannelName;
  signals?: ChannelName;
  /** Those that the plan was compiled with. Each needs its `file`, for the planning thread to load. */
  plugins?: readonly Plugin[];
  /** The mission file's, from whose folder diagnostics name a plugin's file. */
  path?: string;
  /** The name of the one robot that this process flies. Each of the others has a process of its own. */
  as?: string;
  /** With `as`: one multicast group, or an address for each robot, as `udp://HOST:PORT`; or a link to all. */
  peers?: readonly string[] | Link;
  /** The passphrase that signs what is sent to other processes, and to EyeBots. */
  key?: string;
  /** In place of the machine's. A thread cannot keep to it, so a tick then waits for its planning. */
  clock?: Clock;
  /** In place of sockets, serial ports and the Crazyradio. `robot` is an index into the plan's. */
  open?: (link: Backend, robot: number) => Promise<Link>;
  onCheck?: (check: Finding) => void;
  /** At each tick, so it must not take long. */
  onStatus?: (status: Status) => void;
  /** What happens, in words, as it happens. */
  onNote?: (level: Level, text: string) => void;
}

export interface Flown extends Briefing {
  /** The whole mission was flown with no error, or a dry run passed its checks. */
  ok: boolean;
  diagnostics: Diagnostic[];
  /** The path of the log, if one was begun. */
  log?: string;
  /** Absent if the flight never began. */
  flight?: Omit<Outcome, "diagnostics"> & {
    /** As they were at the last tick. */
    robots: RobotStatus[];
    timing: Timing;
  };
}
