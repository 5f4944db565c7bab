import { keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import type { Brief } from "../../executor/brief.ts";
import { centroid, norm, type Position, subtract } from "../../geometry/vector.ts";

/** Robots in file are this many keep-outs apart. */
const FILE_SPACING = 1.4;
/** A leader within this share of the formation's size from its middle gives it no front. */
const CENTRAL = 0.05;

/** The shape of a team's goals, as seen from its leader. Its front is where the leader is. */
export class Slots {
  /** By place in the team: ahead of the leader, to its left, and above it. */
  readonly offsets: readonly Position[];
  /** The headings at which the team stands as the step begins, and as it ends. */
  readonly first: number;
  readonly last: number;
  /** From the leader: to the furthest slot, and to the furthest on each side. */
  readonly radius: number;
  readonly left: number;
  readonly right: number;
  /** By place in the team: how far behind the leader each robot goes in single file. */
  readonly file: readonly number[];

  constructor({ starts, goals, team, fleet }: Brief, leader: number) {
    const [east, north] = subtract(goals[leader], starts[leader]);
    const course = Math.atan2(north, east);
    this.last = frontOf(goals, leader) ?? course;
    this.first = frontOf(starts, leader) ?? this.last;
    const offsets = goals.map((goal) => turn(subtract(goal, goals[leader]), -this.last));
    const greatest = (measure: (offset: Position) => number): number =>
      offsets.reduce((most, offset) => Math.max(most, measure(offset)), 0);
    this.offsets = offsets;
    this.radius = greatest(([ahead, aside]) => Math.hypot(ahead, aside));
    this.left = greatest(([, aside]) => aside);
    this.right = greatest(([, aside]) => -aside);

    // Rounded, so that robots abreast are taken in the team's order.
    const rowOf = (place: number): number => Math.round(-1000 * offsets[place][0]);
    const followers = [...team.keys()].filter((place) => place !== leader);
    const order = [leader, ...followers.sort((a, b) => rowOf(a) - rowOf(b))];
    const file = team.map(() => 0);
    order.slice(1).forEach((place, at) => {
      const [gap] = keepOutExtent(fleet.keepOut(team[order[at]], team[place]));
      file[place] = file[order[at]] + FILE_SPACING * gap;
    });
    this.file = file;
  }
}

/** Anticlockwise, seen from above. */
export function turn([x, y, z]: Position, angle: number): Vector3 {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return [x * cosine - y * sine, x * sine + y * cosine, z];
}

function frontOf(places: readonly Position[], leader: number): number | undefined {
  const middle = centroid(places);
  const size = places.reduce((most, place) => Math.max(most, norm(subtract(place, middle))), 0);
  const [east, north] = subtract(places[leader], middle);
  return Math.hypot(east, north) > CENTRAL * size ? Math.atan2(north, east) : undefined;
}
