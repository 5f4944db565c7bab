import { BufferAttribute, BufferGeometry, Group, LineDashedMaterial, LineSegments } from "three";
import { POSE_SIZE } from "../../../../runtime/executor/trace.ts";
import type { PackedTracks, Replay } from "../../replay.ts";
import { Tracks } from "../../tracks.ts";
import { COLOURS } from "../theme.ts";
import { onLayer } from "./layers.ts";

/** The length of a dash and of a gap, in pixels at the middle of the view. */
const DASH = 4;

/** The whole of the plan, for the trails to be compared with. It is built when first shown. */
export class PlannedPaths {
  readonly group = new Group();
  private readonly packed: PackedTracks | undefined;
  private readonly material = new LineDashedMaterial({
    color: COLOURS.text,
    opacity: 0.5,
    depthTest: false,
  });

  constructor({ planned }: Replay) {
    this.packed = planned;
  }

  /** `scale` is in pixels to a metre. */
  update(shown: boolean, scale: number): void {
    const { group, packed, material } = this;
    group.visible = shown;
    material.dashSize = material.gapSize = DASH / scale;
    if (!shown || !packed || group.children.length > 0) return;
    const lines = new LineSegments(segmentsOf(new Tracks(packed)), material);
    group.add(onLayer("planned", lines.computeLineDistances()));
  }
}

function segmentsOf({ starts, poses }: Tracks): BufferGeometry {
  const ends: number[] = [];
  for (let robot = 0; robot + 1 < starts.length; robot++) {
    for (let key = starts[robot]; key + 1 < starts[robot + 1]; key++) {
      for (const at of [key * POSE_SIZE, (key + 1) * POSE_SIZE]) {
        ends.push(poses[at], poses[at + 1], poses[at + 2]);
      }
    }
  }
  const positions = new BufferAttribute(Float32Array.from(ends), 3);
  return new BufferGeometry().setAttribute("position", positions);
}
