// Seeded places for `seek`. All that is asked of one is that a robot can get to its source.
import { type Random, seededRandom } from "../runtime/planners/random.ts";

/** x, y and radius. */
type Post = [number, number, number];
type Spot = [number, number];

export interface Layout {
  text: string;
  source: Spot;
  cups: number;
}

/** Metres from the middle of the map to its walls. */
const HALF = 9;
/** A Crazyflie's margin, and the side of the cells that are searched for a way. */
const MARGIN = 0.095;
const CELL = 0.05;

const SIGNALS = [
  "quadratic()",
  "quadratic(strength: 0.01, noise: 0.002)",
  "inverse_square(strength: 500)",
  "inverse_square(strength: 0.001, noise: 5 %)",
  "log_distance()",
  "log_distance(exponent: 2.7, noise: 1)",
];

export function layoutOf(seed: number): Layout {
  const random = seededRandom(seed);
  for (;;) {
    const layout = draw(random);
    if (layout) return layout;
  }
}

function draw(random: Random): Layout | undefined {
  const between = (low: number, high: number): number => low + (high - low) * random();
  const whole = (low: number, high: number): number => Math.floor(between(low, high + 1));
  const beyond = ([x, y]: Spot, bearing: number, way: number): Spot => [
    rounded(x + way * Math.cos(bearing)),
    rounded(y + way * Math.sin(bearing)),
  ];
  const [bearing, way] = [between(0, 2 * Math.PI), between(5, 12)];
  const middle: Spot = [between(-1, 1), between(-1, 1)];
  const [start, source] = [beyond(middle, bearing, -way / 2), beyond(middle, bearing, way / 2)];

  const [count, isCollinear, turn] = [whole(3, 8), random() < 0.3, between(0, Math.PI)];
  const columns = isCollinear ? count : Math.ceil(Math.sqrt(count));
  const starts = Array.from({ length: count }, (_, robot) => {
    const row = beyond(start, turn + Math.PI / 2, 0.5 * Math.floor(robot / columns));
    return beyond(row, turn, 0.5 * ((robot % columns) - (columns - 1) / 2));
  });

  const posts = Array.from({ length: whole(0, 25) }, (): Post => {
    return [
      ...beyond(middle, between(0, 2 * Math.PI), 8 * Math.sqrt(random())),
      between(0.05, 0.5),
    ];
  });
  // Most cups lie across the way and open towards the robots. The rest face anywhere.
  const cups = whole(0, 3);
  for (let cup = 0; cup < cups; cup++) {
    const centre = beyond(beyond(start, bearing, between(0, way)), between(0, 7), between(0, 1));
    const back = bearing + (random() < 0.75 ? between(-0.5, 0.5) : between(0, 2 * Math.PI));
    const [radius, arc, thickness] = [between(0.8, 2.5), between(2.6, 4.7), between(0.08, 0.25)];
    const gaps = Math.ceil((arc * radius) / (2 * thickness + between(0, 0.18)));
    for (let post = 0; post <= gaps; post++)
      posts.push([...beyond(centre, back + arc * (post / gaps - 0.5), radius), thickness]);
  }
  if (starts.some((spot) => roomAt(spot, posts) < 2 * MARGIN) || !hasWay(starts, source, posts))
    return undefined;

  const shapes = posts.map(
    ([x, y, radius]) => `hidden(cylinder((${x}, ${y}) m, radius: ${rounded(radius)} m))`,
  );
  const text = `
    map field {
      bounds: box((-${HALF}, -${HALF}, 0) m, (${HALF}, ${HALF}, 3) m)
      obstacles: [${shapes.join(", ")}]
    }
    swarm scouts { vehicle: crazyflie, start: [${starts.map((spot) => `(${spot.join(", ")})`).join(", ")}] m }
    target beacon = source((${source.join(", ")}) m, signal: ${SIGNALS[whole(0, SIGNALS.length - 1)]})
    mission search on field {
      scouts takeoff to 1 m
      scouts seek beacon
      scouts land
    }`;
  return { text, source, cups };
}

function rounded(metres: number): number {
  return Math.round(metres * 1000) / 1000;
}

function roomAt([x, y]: Spot, posts: readonly Post[]): number {
  let room = HALF - Math.max(Math.abs(x), Math.abs(y));
  for (const [east, north, radius] of posts)
    room = Math.min(room, Math.sqrt((x - east) ** 2 + (y - north) ** 2) - radius);
  return room;
}

/** Floods the cells that a robot fits in, from the source. */
function hasWay(starts: readonly Spot[], source: Spot, posts: readonly Post[]): boolean {
  const side = Math.round((2 * HALF) / CELL);
  const cellOf = ([x, y]: Spot): number =>
    Math.round((x + HALF) / CELL) + side * Math.round((y + HALF) / CELL);
  const [seen, reached] = [new Uint8Array(side * side), new Uint8Array(side * side)];
  const queue = [cellOf(source)];
  for (const cell of queue) {
    if (seen[cell] !== 0) continue;
    seen[cell] = 1;
    const spot: Spot = [(cell % side) * CELL - HALF, Math.floor(cell / side) * CELL - HALF];
    if (roomAt(spot, posts) < MARGIN + CELL / 2) continue;
    reached[cell] = 1;
    queue.push(cell - 1, cell + 1, cell - side, cell + side);
  }
  return starts.every((spot) => reached[cellOf(spot)] === 1);
}
