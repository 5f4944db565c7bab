import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DynamicDrawUsage,
  LineBasicMaterial,
  LineSegments,
} from "three";
import { POSE_SIZE } from "../../../../runtime/executor/trace.ts";
import type { Player } from "../player.ts";
import { onLayer } from "./layers.ts";

/** Shared among the robots. A longer trail skips keys. */
const MOST_SEGMENTS = 60_000;
/** In a larger swarm, lines down to the floor would hide more than they show. */
const MOST_PLUMB_LINES = 50;

/** Where each robot has been, fading with age, and a plumb line from it to the floor. */
export class Trails {
  readonly lines: LineSegments;
  private readonly player: Player;
  private readonly share: number;
  private readonly positions: BufferAttribute;
  private readonly colours: BufferAttribute;
  private readonly colour = new Color();
  private count = 0;

  constructor(player: Player) {
    this.player = player;
    const robots = player.replay.robots.length;
    this.share = Math.ceil(MOST_SEGMENTS / robots);
    const attribute = (size: number): BufferAttribute =>
      new BufferAttribute(new Float32Array(2 * robots * (this.share + 3) * size), size).setUsage(
        DynamicDrawUsage,
      );
    [this.positions, this.colours] = [attribute(3), attribute(4)];
    const geometry = new BufferGeometry()
      .setAttribute("position", this.positions)
      .setAttribute("color", this.colours);
    this.lines = onLayer(
      "trail",
      new LineSegments(geometry, new LineBasicMaterial({ vertexColors: true })),
    );
  }

  /** `seconds` is how far back the trails reach. */
  update(seconds: number): void {
    const { poses, colours, replay } = this.player;
    this.count = 0;
    replay.robots.forEach(({ flies }, robot) => {
      this.colour.set(colours[robot]);
      if (seconds > 0) this.trace(robot, seconds);
      if (!flies || replay.robots.length > MOST_PLUMB_LINES) return;
      this.add(poses, robot * POSE_SIZE, 0.4);
      this.add([poses[robot * POSE_SIZE], poses[robot * POSE_SIZE + 1], 0], 0, 0.15);
    });
    this.lines.geometry.setDrawRange(0, this.count);
    this.positions.needsUpdate = this.colours.needsUpdate = true;
  }

  private trace(robot: number, seconds: number): void {
    const { tracks, time, poses } = this.player;
    const start = Math.max(0, time - seconds);
    const opacityAt = (then: number): number =>
      seconds === Infinity
        ? 0.95 - (0.5 * (time - then)) / (time || 1)
        : 0.95 * (1 - (time - then) / seconds);
    const [first, last] = [tracks.keyAt(robot, start) + 1, tracks.keyAt(robot, time)];
    const stride = Math.max(1, Math.ceil((last - first + 1) / this.share));
    const tail = new Float64Array(POSE_SIZE);
    tracks.sample(robot, start, tail);
    this.add(tail, 0, opacityAt(start));
    for (let key = first; key <= last; key += stride) {
      // Ends one segment, and begins the next.
      this.add(tracks.poses, key * POSE_SIZE, opacityAt(tracks.timeOf(key)));
      this.add(tracks.poses, key * POSE_SIZE, opacityAt(tracks.timeOf(key)));
    }
    this.add(poses, robot * POSE_SIZE, opacityAt(time));
  }

  private add(poses: ArrayLike<number>, offset: number, opacity: number): void {
    const { r, g, b } = this.colour;
    this.positions.setXYZ(this.count, poses[offset], poses[offset + 1], poses[offset + 2]);
    this.colours.setXYZW(this.count++, r, g, b, opacity);
  }
}
