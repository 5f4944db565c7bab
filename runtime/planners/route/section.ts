import type { FreeSpace } from "../../geometry/free-space.ts";
import type { Solids } from "../../geometry/solids.ts";
import {
  type Disc,
  discsOfSolids,
  endsOf,
  type Sense,
  type Tangent,
  tangentBetween,
} from "./discs.ts";
import { spans } from "./floor-plan.ts";

export const SENSES: readonly Sense[] = [1, -1];
/** The heights and clearances that are remembered for one set of solids. */
const MOST_SECTIONS = 8;
/** Lines that leave a disc within this angle of each other are often blocked by the same solid. */
const SHADOW_ANGLE = 0.03;

const sections = new WeakMap<Solids, Map<string, Section>>();

/**
 * The solids of a planar space as discs, with the tangents that join them. It depends on neither the
 * region nor parked robots, so a whole group shares it. It only saves work: no result depends on
 * which tangents have been asked for before.
 */
export class Section {
  readonly discs: readonly Disc[];
  private readonly space: FreeSpace;
  private readonly anticlockwise = new Map<Disc, Tangent[]>();
  private readonly clockwise = new Map<Disc, Tangent[]>();

  static of(space: FreeSpace): Section {
    const known = sections.get(space.solids) ?? new Map<string, Section>();
    sections.set(space.solids, known);
    const upright = space.solids.obstacles.every((obstacle) =>
      spans(obstacle, -Infinity, Infinity),
    );
    const key = `${upright ? "any" : space.region.min[2]} ${space.clearance}`;
    const section = known.get(key) ?? new Section(space.with({ parked: [] }));
    known.delete(key);
    known.set(key, section);
    if (known.size > MOST_SECTIONS) known.delete(known.keys().next().value!);
    return section;
  }

  private constructor(space: FreeSpace) {
    this.space = space;
    this.discs = discsOfSolids(space);
  }

  /** The tangents from one of its discs to the others that no solid blocks. */
  tangentsFrom(disc: Disc, sense: Sense): readonly Tangent[] {
    const known = sense > 0 ? this.anticlockwise : this.clockwise;
    let tangents = known.get(disc);
    if (!tangents) known.set(disc, (tangents = this.findTangents(disc, sense)));
    return tangents;
  }

  private findTangents(disc: Disc, sense: Sense): Tangent[] {
    const { space } = this;
    const z = space.region.min[2];
    const tangents: Tangent[] = [];
    const shadows = new Int32Array(Math.ceil((2 * Math.PI) / SHADOW_ANGLE)).fill(-1);
    for (const other of this.discs) {
      for (let otherSense = 1; otherSense >= -1; otherSense -= 2) {
        const tangent = tangentBetween(disc, sense, other, otherSense as Sense);
        if (!tangent) continue;
        const [from, to] = endsOf(tangent, z);
        const shadow = Math.floor((tangent.leaves + Math.PI) / SHADOW_ANGLE);
        if (shadows[shadow] >= 0 && !space.passes(shadows[shadow], from, to)) continue;
        const blocker = space.blockerOn(from, to);
        if (blocker === undefined) tangents.push(tangent);
        else shadows[shadow] = blocker;
      }
    }
    return tangents;
  }
}
