import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DoubleSide,
  Group,
  Mesh,
  MeshBasicMaterial,
} from "three";
import { POSE_SIZE } from "../../../../runtime/executor/trace.ts";
import type { Player } from "../player.ts";
import type { Cameras } from "./camera.ts";
import { BEHIND_GLASS, onLayer } from "./layers.ts";

/** Shared among the robots. A longer trail skips keys. */
const MOST_SEGMENTS = 30_000;
/** In a larger swarm, trails are thin, and lines down to the floor would hide more than they show. */
const MOST_UNCROWDED = 50;
/** The corners of a segment's two triangles: which end, and which side of it. */
const CORNERS = [
  [0, -1],
  [0, 1],
  [1, 1],
  [0, -1],
  [1, 1],
  [1, -1],
];

/** A point on a line, and how opaque the line is there. */
type Knot = [x: number, y: number, z: number, opacity: number];

/**
 * Where each robot has been, fading with age, and a plumb line from it to the floor. WebGL's own
 * lines are hairlines, so these are ribbons that face the camera.
 */
export class Trails {
  readonly group = new Group();
  private readonly player: Player;
  private readonly cameras: Cameras;
  private readonly share: number;
  private readonly geometry = new BufferGeometry();
  private readonly positions: BufferAttribute;
  private readonly colours: BufferAttribute;
  private readonly colour = new Color();
  private count = 0;

  constructor(player: Player, cameras: Cameras) {
    this.player = player;
    this.cameras = cameras;
    const robots = player.replay.robots.length;
    this.share = Math.ceil(MOST_SEGMENTS / robots);
    const corners = CORNERS.length * robots * (this.share + 2);
    this.positions = new BufferAttribute(new Float32Array(3 * corners), 3);
    this.colours = new BufferAttribute(new Float32Array(4 * corners), 4);
    this.geometry.setAttribute("position", this.positions).setAttribute("color", this.colours);
    const plain = { vertexColors: true, side: DoubleSide, forceSinglePass: true };
    const behind = new MeshBasicMaterial({ ...plain, opacity: 0.45, ...BEHIND_GLASS });
    this.group.add(
      onLayer("trail", new Mesh(this.geometry, new MeshBasicMaterial(plain))),
      onLayer("ghost", new Mesh(this.geometry, behind)),
    );
  }

  /** `seconds` is how far back the trails reach. */
  update(seconds: number): void {
    const { poses, colours, replay } = this.player;
    const crowded = replay.robots.length > MOST_UNCROWDED;
    this.count = 0;
    replay.robots.forEach(({ flies }, robot) => {
      const [x, y, z] = poses.subarray(robot * POSE_SIZE);
      this.colour.set(colours[robot]);
      if (seconds > 0)
        this.addLine([...this.pastOf(robot, seconds), [x, y, z, 0.9]], crowded ? 1.25 : 2);
      if (flies && !crowded)
        this.addLine(
          [
            [x, y, z, 0.4],
            [x, y, 0, 0.15],
          ],
          1,
        );
    });
    this.geometry.setDrawRange(0, this.count);
    for (const attribute of [this.positions, this.colours]) {
      attribute.addUpdateRange(0, Math.max(1, this.count) * attribute.itemSize);
      attribute.needsUpdate = true;
    }
  }

  private pastOf(robot: number, seconds: number): Knot[] {
    const { tracks, time } = this.player;
    const start = Math.max(0, time - seconds);
    const fading = seconds === Infinity ? 0.5 / (time || 1) : 0.9 / seconds;
    const knotOf = (poses: ArrayLike<number>, at: number, then: number): Knot => [
      poses[at],
      poses[at + 1],
      poses[at + 2],
      0.9 - fading * (time - then),
    ];
    const tail = new Float64Array(POSE_SIZE);
    tracks.sample(robot, start, tail);
    const knots = [knotOf(tail, 0, start)];
    const [first, last] = [tracks.keyAt(robot, start) + 1, tracks.keyAt(robot, time)];
    const stride = Math.max(1, Math.ceil((last - first + 1) / this.share));
    for (let key = first; key <= last; key += stride) {
      knots.push(knotOf(tracks.poses, key * POSE_SIZE, tracks.timeOf(key)));
    }
    return knots;
  }

  /** `width` is in pixels. */
  private addLine(knots: Knot[], width: number): void {
    const { r, g, b } = this.colour;
    // The first two columns are the view's right and up.
    const axes = this.cameras.camera.matrixWorld.elements;
    const spots = knots.map(([x, y, z]) => this.cameras.project(x, y, z));
    for (let index = 1; index < knots.length; index++) {
      const [from, to] = [spots[index - 1], spots[index]];
      const length = from && to ? Math.hypot(to.x - from.x, to.y - from.y) : 0;
      if (!from || !to || length === 0) continue;
      const [right, up] = [(to.y - from.y) / length, (to.x - from.x) / length];
      for (const [end, side] of CORNERS) {
        const [x, y, z, opacity] = knots[index - 1 + end];
        const reach = (side * width) / 2 / (end ? to : from).scale;
        const aside = (axis: number): number => reach * (right * axes[axis] + up * axes[4 + axis]);
        this.positions.setXYZ(this.count, x + aside(0), y + aside(1), z + aside(2));
        this.colours.setXYZW(this.count++, r, g, b, opacity);
      }
    }
  }
}
