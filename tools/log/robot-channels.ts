import type { Plan } from "../../compiler/ir/plan.ts";
import type { Obstacle } from "../../compiler/ir/world.ts";
import type { Command, Telemetry } from "../../runtime/executor/driver.ts";
import { isPlace } from "./format.ts";
import { MAP_FRAME, poseOf, rounded, transformOf } from "./foxglove.ts";
import type { Topics } from "./topics.ts";

const NO_ECHO = -1;

/** Logs what one robot says and is told. What it has said before is not written again. */
export class RobotChannels {
  private readonly topics: Topics;
  private readonly name: string;
  private readonly prefix: string;
  private readonly obstacles: readonly Obstacle[];
  private measured: number | undefined;
  private status: Telemetry["status"] | undefined;
  private sensed: readonly Obstacle[] = [];

  constructor(topics: Topics, { robots, mission }: Plan, robot: number) {
    this.topics = topics;
    this.name = robots[robot].name;
    // In Foxglove's paths, brackets mean a slice.
    this.prefix = `/robots/${this.name.replace(/\[(\d+)\]$/, "/$1")}`;
    this.obstacles = mission.world.obstacles;
  }

  tell({ setpoint, abandoned }: Command): void {
    if (abandoned) return;
    const { topics } = this;
    const [timestamp, pose] = [topics.stampAt(topics.now), poseOf(setpoint.pose)];
    const message = { timestamp, frame_id: MAP_FRAME, pose };
    topics.publish(`${this.prefix}/commanded`, "foxglove.PoseInFrame", message);
  }

  hear(telemetry: Telemetry): void {
    const { topics } = this;
    const { status, state, sensed } = telemetry;
    const hasFix = isPlace(state.pose) && Number.isFinite(state.measured);
    const isFresh = !Object.is(state.measured, this.measured);
    if (isFresh || status !== this.status) this.report(telemetry, hasFix);
    if (isFresh && hasFix) {
      const [timestamp, pose] = [topics.stampAt(state.measured), poseOf(state.pose)];
      const message = { timestamp, frame_id: MAP_FRAME, pose };
      topics.publish(`${this.prefix}/pose`, "foxglove.PoseInFrame", message);
      topics.publish("/tf", "foxglove.FrameTransform", transformOf(timestamp, this.name, pose));
    }
    if (sensed !== this.sensed) this.sense(state.robot, sensed);
    [this.measured, this.status, this.sensed] = [state.measured, status, sensed];
  }

  private report(telemetry: Telemetry, hasFix: boolean): void {
    const { status, reason, state, battery, ranges, signals } = telemetry;
    this.topics.publish(`${this.prefix}/telemetry`, "skein.Telemetry", {
      robot: state.robot,
      status,
      reason,
      measured: state.measured,
      pose: hasFix ? Array.from(state.pose, rounded) : undefined,
      velocity: Array.from(state.velocity, rounded),
      battery: Number.isFinite(battery) ? rounded(battery!) : undefined,
      ranges: ranges?.map((range) => (Number.isFinite(range) ? rounded(range) : NO_ECHO)),
      signals: signals && [...signals].map(([source, strength]) => ({ source, strength })),
    });
  }

  private sense(robot: number, sensed: readonly Obstacle[]): void {
    const known = new Set(this.sensed);
    for (const each of sensed) {
      if (known.has(each)) continue;
      const index = this.obstacles.indexOf(each);
      this.topics.publish("/skein/sensed", "skein.Sensed", {
        robot,
        time: this.topics.now,
        obstacle: index < 0 ? undefined : index,
        shape: JSON.stringify(each.shape),
      });
    }
  }
}
