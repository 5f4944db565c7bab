import { keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import type { Brief } from "../../executor/brief.ts";
import { centroid, norm, type Position, subtract } from "../../geometry/vector.ts";

/** Robots in file are this many keep-outs apart. */
const FILE_SPACING = 1.4;
/** A leader within this share of the formation's size from its middle gives it no front. */
const CENTRAL = 0.05;

/** The shape of a team's goals, as seen from its leader. */
export class Slots {
  /** A place in the team. */
  readonly leader: number;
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

  /** The front is on the side of a leader that is `named`. With none, it is the way they go. */
  constructor({ starts, goals, team, fleet }: Brief, named?: number) {
    const [east, north] = subtract(centroid(goals), centroid(starts));
    const course = Math.atan2(north, east);
    const leader = named ?? foremostOf(goals, course);
    const facing = (places: readonly Position[]): number | undefined =>
      named === undefined ? undefined : frontOf(places, leader);
    this.leader = leader;
    this.last = facing(goals) ?? course;
    this.first = facing(starts) ?? this.last;
    const offsets = goals.map((goal) => turn(subtract(goal, goals[leader]), -this.last));
    const greatest = (measure: (offset: Position) => number): number =>
      offsets.reduce((most, offset) => Math.max(most, measure(offset)), 0);
    this.offsets = offsets;
    this.radius = greatest(([ahead, aside]) => Math.hypot(ahead, aside));
    this.left = greatest(([, aside]) => aside);
    this.right = greatest(([, aside]) => -aside);

    const followers = [...team.keys()].filter((place) => place !== leader);
    const order = [leader, ...followers.sort((a, b) => inTurn(offsets[a], offsets[b]))];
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

function foremostOf(places: readonly Position[], course: number): number {
  const middle = centroid(places);
  const offsets = places.map((place) => turn(subtract(place, middle), -course));
  return offsets.reduce((best, offset, at) => (inTurn(offset, offsets[best]) < 0 ? at : best), 0);
}

/** Orders offsets from the front, and those abreast from the middle outwards, to a millimetre. */
function inTurn(a: Position, b: Position): number {
  return Math.round(1000 * (b[0] - a[0])) || Math.round(1000 * (Math.abs(a[1]) - Math.abs(b[1])));
}
