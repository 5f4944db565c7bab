import { DataTexture, LinearFilter, Mesh, MeshBasicMaterial, PlaneGeometry, RGFormat } from "three";
import { repulsivePotential } from "../../../../runtime/avoidance/potential.ts";
import { POSE_SIZE } from "../../../../runtime/executor/trace.ts";
import { DistanceMap } from "../../distance-map.ts";
import type { Player } from "../player.ts";
import { COLOURS } from "../theme.ts";
import { onLayer } from "./layers.ts";

/** The picture's side in pixels, and the furthest that it reaches from the robot, in influences. */
const [SIDE, REACH] = [256, 24];
/** The potential is drawn in this many bands, whose edges are its contours. */
const BANDS = 6;

/** The potential that repels one robot at its own height, painted on the floor. */
export class PotentialField {
  readonly mesh: Mesh;
  private readonly player: Player;
  private readonly pixels = new Uint8Array(2 * SIDE * SIDE);
  private readonly texture = new DataTexture(this.pixels, SIDE, SIDE, RGFormat);
  private map: DistanceMap | undefined;
  private painted = "";

  constructor(player: Player) {
    this.player = player;
    this.texture.magFilter = this.texture.minFilter = LinearFilter;
    const material = new MeshBasicMaterial({ color: COLOURS.field, alphaMap: this.texture });
    this.mesh = onLayer("field", new Mesh(new PlaneGeometry().translate(0.5, 0.5, 0), material));
  }

  update(shown: boolean): void {
    const { player, mesh, pixels } = this;
    const { replay, poses, time } = player;
    const subject = shown ? player.fieldNow() : undefined;
    mesh.visible = subject !== undefined;
    if (!subject || this.painted === `${subject.robot} ${time}`) return;
    const { robot, field } = subject;
    this.painted = `${robot} ${time}`;

    const { min, max } = replay.bounds;
    const around = (axis: number, side: number): number =>
      poses[robot * POSE_SIZE + axis] + side * REACH * field.influence;
    const [west, south] = [0, 1].map((axis) => Math.max(min[axis], around(axis, -1)));
    const [east, north] = [0, 1].map((axis) => Math.min(max[axis], around(axis, 1)));
    mesh.position.set(west, south, 0);
    mesh.scale.set(east - west, north - south, 1);
    this.map ??= new DistanceMap(replay, SIDE);
    const window = { west, south, east, north };
    const distances = this.map.measure(window, { robot, poses, time, reach: field.influence });
    // The potential is a square, and its root shows the fringe as well as the core.
    const full = repulsivePotential(field.clearance, field) || Infinity;
    distances.forEach((distance, pixel) => {
      const share = Math.min(1, Math.sqrt(repulsivePotential(distance, field) / full));
      // An alpha map is read from the second channel.
      pixels[2 * pixel + 1] = (170 * Math.ceil(share * BANDS)) / BANDS;
    });
    this.texture.needsUpdate = true;
  }
}
