// Finds each robot's vehicle, among those that are heard on its link.
import { counted, formatList, messageOf } from "../../../../compiler/ir/format.ts";
import { lineOf, systemOf, uriOf } from "../../../../compiler/ir/link.ts";
import type { Mission } from "../../../../compiler/ir/mission.ts";
import type { Clock } from "../../../executor/clock.ts";
import type { Codec } from "../../../mavlink/messages.ts";
import { RobotFault } from "../../checklist.ts";
import type { Link } from "../../live.ts";
import { Port } from "./port.ts";
import { type Session, STALL } from "./session.ts";

export interface Wiring {
  /** Called for the first of the robots that share a link. */
  open(robot: number): Promise<Link>;
  loadCodec(): Promise<Codec>;
  clock: Clock;
}

/** Seconds: in which every vehicle on a link is heard, and for which a missing one is waited for. */
const [ROLL_CALL, LONGEST] = [1.5, 6];

export class Switchboard {
  private readonly mission: Mission;
  private readonly wiring: Wiring;
  private readonly ports = new Map<string | number, Promise<Port>>();
  private isClosed = false;

  constructor(mission: Mission, wiring: Wiring) {
    [this.mission, this.wiring] = [mission, wiring];
  }

  /** Rejects with a `RobotFault`. */
  async connect(robot: number): Promise<Session> {
    const { robots } = this.mission;
    const { clock } = this.wiring;
    const link = robots[robot].link!;
    const line = lineOf(link);
    const port = await this.portOf(line ?? robot, robot);
    const sharers = robots.filter((each) => each.link && lineOf(each.link) === line);
    const named = sharers.flatMap((each) => systemOf(each.link!) ?? []);
    const unnamed = sharers.filter((each) => systemOf(each.link!) === undefined);
    const own = systemOf(link);
    const spare = (): number[] =>
      [...port.systems].filter((system) => !named.includes(system)).sort((a, b) => a - b);

    const began = clock.now();
    const isHeard = (): boolean =>
      own === undefined
        ? spare().length >= unnamed.length && clock.now() - began >= ROLL_CALL
        : port.systems.has(own);
    while (!isHeard() && clock.now() - began < LONGEST && !this.isClosed) {
      await clock.sleepUntil(clock.now() + STALL);
    }
    if (this.isClosed) throw new RobotFault("its link was closed");
    if (own !== undefined && isHeard()) return port.sessionWith(own);
    if (own === undefined && spare().length === unnamed.length)
      return port.sessionWith(spare()[unnamed.indexOf(robots[robot])]);

    const heard = formatList([...port.systems].sort((a, b) => a - b).map(String), 12);
    if (port.systems.size === 0) {
      const problem = `no vehicle is heard on ${uriOf(link)}`;
      throw new RobotFault(`${problem}: check that it is on, and that the link is right`);
    }
    const wanted = own === undefined ? counted(unnamed.length, "robot") : `system ${own}`;
    throw new RobotFault(
      `${uriOf(link)} is the link of ${wanted}, and the systems heard on it are ${heard}: give each link the \`system\` of its vehicle`,
    );
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled([...this.ports.values()].map(async (port) => (await port).close()));
  }

  private portOf(line: string | number, robot: number): Promise<Port> {
    const { wiring } = this;
    const open = async (): Promise<Port> => {
      try {
        const codec = await wiring.loadCodec();
        return new Port(await wiring.open(robot), codec, wiring.clock);
      } catch (cause) {
        throw new RobotFault(messageOf(cause), { cause });
      }
    };
    if (this.isClosed) throw new RobotFault("its link was closed");
    if (!this.ports.has(line)) this.ports.set(line, open());
    return this.ports.get(line)!;
  }
}
