import { messageOf } from "../../compiler/ir/format.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { version } from "../../package.json";
import { Sightings } from "../../runtime/drivers/sim/sightings.ts";
import type { Command, Telemetry, Tick } from "../../runtime/executor/driver.ts";
import type { Outcome } from "../../runtime/executor/execute.ts";
import { moves } from "../../runtime/geometry/solids.ts";
import { jsonContent } from "../cli/files/json.ts";
import { systemReason } from "../system-error.ts";
import { Chronicle } from "./chronicle.ts";
import { Container } from "./container.ts";
import {
  FLIGHT_ATTACHMENT,
  type Heading,
  type Level,
  LOG_FORMAT,
  LOG_VERSION,
  PLAN_ATTACHMENT,
} from "./format.ts";
import { poseOf, rounded, transformOf } from "./foxglove.ts";
import { RobotChannels } from "./robot-channels.ts";
import { frameOfObstacle, mapScene, pathsScene, robotsScene } from "./scene.ts";
import { Spool } from "./spool.ts";
import { Topics } from "./topics.ts";

export interface LogOptions {
  plan: Plan;
  /** The text of each file, by the name that spans give it. It may be empty. */
  sources: ReadonlyMap<string, string>;
  /** When the log is opened. The flight begins at its first tick, however much later that is. */
  startedAt: Date;
  /** The robots that are simulated, as indices into the plan's. */
  virtual?: readonly number[];
  /** Called at most once, with `failure`. */
  onFailure?: (message: string) => void;
}

/** Seconds of flight that are gathered before they are written: about the most that a kill loses. */
const CHUNK = 0.19;

/** Writes a flight to an MCAP file as it goes. Once it is open, nothing of it throws. */
export class FlightLog {
  /** Why the log stopped before the flight did. */
  failure: string | undefined;
  private readonly path: string;
  private readonly options: LogOptions;
  private readonly spool: Spool;
  private readonly container: Container;
  private readonly topics: Topics;
  private readonly chronicle: Chronicle;
  private readonly robots: RobotChannels[];
  private readonly sightings: Sightings;
  private readonly traffic: { frame: string; velocity: number[] }[];
  private readonly opened = performance.now();
  private soFar: Outcome | undefined;
  private flushed = -Infinity;
  private closing: Promise<void> | undefined;

  /** Throws a `UsageError` if the file cannot be made, or is there already. */
  static open(path: string, options: LogOptions): FlightLog {
    return new FlightLog(path, options);
  }

  private constructor(path: string, options: LogOptions) {
    const { plan, startedAt } = options;
    const { world } = plan.mission;
    this.path = path;
    this.options = options;
    this.spool = new Spool(path, (error) => this.fail(error));
    const header = { profile: "", library: `skein ${version}` };
    this.container = new Container(header, (bytes) => this.spool.append(bytes));
    this.topics = new Topics(this.container);
    this.topics.startAt(startedAt.getTime());
    this.chronicle = new Chronicle(this.topics);
    this.robots = plan.robots.map((_, robot) => new RobotChannels(this.topics, plan, robot));
    this.sightings = new Sightings(world);
    this.traffic = world.obstacles.flatMap((obstacle, index) =>
      moves(obstacle) ? { frame: frameOfObstacle(index), velocity: obstacle.velocity! } : [],
    );
    this.begin();
  }

  /** Takes what `Execution.onTick` is given. It only hands bytes on, and never waits for the disk. */
  tick(
    tick: Tick,
    commands: readonly Command[],
    swarm: readonly Telemetry[],
    soFar: Outcome,
  ): void {
    this.attempt(() => {
      const { topics, robots, sightings } = this;
      const { now, time, waiting, until } = tick;
      topics.now = now;
      const orders = commands.map(({ setpoint, onPlan, abandoned = false }) => {
        return { pose: Array.from(setpoint.pose, rounded), onPlan, abandoned };
      });
      topics.publish("/skein/ticks", "skein.Tick", { now, time, waiting, until, commands: orders });
      swarm.forEach((telemetry, robot) => {
        robots[robot].tell(commands[robot]);
        robots[robot].hear(telemetry);
        sightings.note(robot, telemetry.sensed, telemetry.state.pose[2], now);
      });
      for (const { frame, velocity } of this.traffic) {
        const pose = poseOf(velocity.map((speed) => speed * now));
        const transform = transformOf(topics.stampAt(now), frame, pose);
        topics.publish("/tf", "foxglove.FrameTransform", transform);
      }
      this.soFar = soFar;
      this.chronicle.update(soFar, sightings.events);
      if (now - this.flushed < CHUNK) return;
      this.flushed = now;
      this.container.flush();
    });
  }

  /** Written at once. Its time in the flight is that of the last tick. */
  note(level: Level, text: string): void {
    this.attempt(() => {
      this.chronicle.note(level, text);
      this.container.flush();
    });
  }

  /** With no outcome, as after an exception, the flight counts as not completed. Never rejects. */
  close(outcome?: Outcome): Promise<void> {
    this.attempt(() => {
      const last = outcome ?? this.soFar;
      if (last) this.chronicle.update(last, this.sightings.events);
      this.topics.publish("/skein/end", "skein.End", { completed: outcome?.completed ?? false });
      this.container.end();
    });
    return (this.closing ??= this.spool.close());
  }

  private begin(): void {
    const { container, topics } = this;
    const { plan, sources, startedAt, virtual = [] } = this.options;
    const tag = { format: LOG_FORMAT, version: String(LOG_VERSION), mission: plan.mission.name };
    container.addMetadata({ name: LOG_FORMAT, metadata: new Map(Object.entries(tag)) });
    const heading: Heading = {
      openedAt: startedAt.toISOString(),
      virtual: [...virtual],
      sources: [...sources].map(([file, text]) => ({ file, text })),
    };
    this.attach(PLAN_ATTACHMENT, plan);
    this.attach(FLIGHT_ATTACHMENT, heading);
    const start = topics.stampAt(0);
    topics.publish("/scene/map", "foxglove.SceneUpdate", mapScene(plan.mission.world, start));
    topics.publish("/scene/paths", "foxglove.SceneUpdate", pathsScene(plan, start));
    topics.publish("/scene/robots", "foxglove.SceneUpdate", robotsScene(plan, virtual, start));
    container.flush();
  }

  /** The plan comes out byte for byte as `skein compile` writes it. */
  private attach(name: string, document: object): void {
    const pieces: Buffer[] = [];
    jsonContent(document)((piece) => pieces.push(Buffer.from(piece)));
    const [time, data] = [this.topics.timeAt(0), Buffer.concat(pieces)];
    const mediaType = "application/json";
    this.container.addAttachment({ name, mediaType, logTime: time, createTime: time, data });
  }

  private attempt(work: () => void): void {
    if (this.failure !== undefined || this.closing) return;
    try {
      // Until the flight begins, its start keeps up with the time of day.
      const waited = performance.now() - this.opened;
      if (!this.soFar) this.topics.startAt(this.options.startedAt.getTime() + waited);
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    if (this.failure !== undefined) return;
    const reason = systemReason(error) ?? messageOf(error);
    this.failure = `the flight log \`${this.path}\` stops here: ${reason}`;
    this.options.onFailure?.(this.failure);
  }
}
