// The order of one robot's strokes. Lanes are gathered into cells that can each be swept to and
// fro: Choset and Pignon, "Coverage Path Planning: The Boustrophedon Cellular Decomposition"
// (1997).
import type { Vector2 } from "../../compiler/ir/world.ts";
import { gap, type Stroke } from "./survey.ts";

/** A longer tour is not polished, as that takes the square of its length for each round. */
const MOST_POLISHED = 150;
const ROUNDS = 4;
/** Metres. A change that saves less may be rounding, and could be undone for ever. */
const SAVING = 1e-6;

/**
 * Strokes, given in the order of the sweep, as they are best flown by a robot that comes `from`
 * somewhere.
 */
export function tourOf(strokes: readonly Stroke[], from: Vector2): Stroke[] {
  let tour = orient(chain(cellsOf(strokes.filter(({ kind }) => kind === "lane")), from), from);
  for (const pass of strokes) if (pass.kind === "pass") insert(tour, pass, from);
  tour = orient(tour, from);
  for (let round = 0; round < ROUNDS && tour.length <= MOST_POLISHED; round++) {
    const before = linksOf(tour, from);
    for (const stroke of tour.slice(1)) insert(tour, tour.splice(tour.indexOf(stroke), 1)[0], from);
    uncross(tour);
    tour = orient(tour, from);
    if (linksOf(tour, from) > before - SAVING) break;
  }
  return tour;
}

const headOf = ({ points }: Stroke): Vector2 => points[0];
const tailOf = ({ points }: Stroke): Vector2 => points[points.length - 1];

export function reversed(stroke: Stroke): Stroke {
  return { ...stroke, points: stroke.points.toReversed() };
}

function linksOf(tour: readonly Stroke[], from: Vector2): number {
  return tour.reduce(
    (sum, next, at) => sum + gap(at > 0 ? tailOf(tour[at - 1]) : from, headOf(next)),
    0,
  );
}

/** A lane carries on a cell if it and that cell's last lane lie beside each other and no others. */
function cellsOf(lanes: readonly Stroke[]): Stroke[][] {
  const bands = new Map<number, Stroke[]>();
  for (const lane of lanes) bands.set(lane.band, [...(bands.get(lane.band) ?? []), lane]);
  const west = (lane: Stroke): number => Math.min(headOf(lane)[0], tailOf(lane)[0]);
  const east = (lane: Stroke): number => Math.max(headOf(lane)[0], tailOf(lane)[0]);
  const beside = (lane: Stroke, band: readonly Stroke[]): Stroke[] =>
    band.filter(
      (other) =>
        Math.abs(other.band - lane.band) === 1 &&
        west(other) <= east(lane) &&
        west(lane) <= east(other),
    );

  const cells = new Map<Stroke, Stroke[]>();
  let previous: Stroke[] = [];
  for (const band of bands.values()) {
    for (const lane of band) {
      const behind = beside(lane, previous);
      const continues = behind.length === 1 && beside(behind[0], band).length === 1;
      const cell = continues ? cells.get(behind[0])! : [];
      cell.push(lane);
      cells.set(lane, cell);
    }
    previous = band;
  }
  return [...new Set(cells.values())];
}

/** The first cell of the sweep, then each time the one with the nearest corner. */
function chain(cells: Stroke[][], from: Vector2): Stroke[] {
  const tour: Stroke[] = [];
  for (let here = from; cells.length > 0;) {
    const gapTo = (lane: Stroke): number =>
      Math.min(gap(here, headOf(lane)), gap(here, tailOf(lane)));
    const gaps = cells.map((cell) => Math.min(gapTo(cell[0]), gapTo(cell.at(-1)!)));
    const [cell] = cells.splice(tour.length > 0 ? gaps.indexOf(Math.min(...gaps)) : 0, 1);
    if (tour.length > 0 && gapTo(cell.at(-1)!) < gapTo(cell[0])) cell.reverse();
    for (const lane of cell) {
      tour.push(gap(here, headOf(lane)) === gapTo(lane) ? lane : reversed(lane));
      here = tailOf(tour.at(-1)!);
    }
  }
  return tour;
}

/** Puts a stroke where it adds least. A lane never goes first, which would turn the sweep round. */
function insert(tour: Stroke[], stroke: Stroke, from: Vector2): void {
  let best = { cost: Infinity, at: 0, way: stroke };
  for (const way of [stroke, reversed(stroke)]) {
    const first =
      tour.length > 0 && (stroke.kind === "lane" || Math.abs(tour[0].band - stroke.band) > 1)
        ? 1
        : 0;
    for (let at = first; at <= tour.length; at++) {
      const before = at > 0 ? tailOf(tour[at - 1]) : from;
      let cost = gap(before, headOf(way));
      if (at < tour.length)
        cost += gap(tailOf(way), headOf(tour[at])) - gap(before, headOf(tour[at]));
      if (cost < best.cost) best = { cost, at, way };
    }
  }
  tour.splice(best.at, 0, best.way);
}

/** Two-opt: flies any run of strokes backwards where that is shorter. */
function uncross(tour: Stroke[]): void {
  for (let first = 1; first < tour.length; first++) {
    for (let last = first + 1; last < tour.length; last++) {
      const [before, head, tail] = [
        tailOf(tour[first - 1]),
        headOf(tour[first]),
        tailOf(tour[last]),
      ];
      const after = tour[last + 1]?.points[0];
      const saving =
        gap(before, head) - gap(before, tail) + (after ? gap(tail, after) - gap(head, after) : 0);
      if (saving <= SAVING) continue;
      tour.splice(
        first,
        last - first + 1,
        ...tour
          .slice(first, last + 1)
          .map(reversed)
          .reverse(),
      );
    }
  }
}

/** The best way to fly each stroke, keeping their order, by dynamic programming. */
function orient(tour: readonly Stroke[], from: Vector2): Stroke[] {
  interface Option {
    cost: number;
    way?: Stroke;
    previous?: Option;
  }
  const cheaper = (a: Option, b: Option): Option => (b.cost < a.cost - SAVING ? b : a);
  let options: Option[] = [{ cost: 0 }];
  for (const stroke of tour) {
    const earlier = options;
    options = [stroke, reversed(stroke)].map((way) =>
      earlier
        .map((previous): Option => {
          const link = gap(previous.way ? tailOf(previous.way) : from, headOf(way));
          return { cost: previous.cost + link, way, previous };
        })
        .reduce(cheaper),
    );
  }
  const ways: Stroke[] = [];
  for (let option = options.reduce(cheaper); option.way; option = option.previous!)
    ways.push(option.way);
  return ways.reverse();
}
