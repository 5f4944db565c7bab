// Missions that surround the origin from awkward starts, and how uniform a ring is.
import { POSE_SIZE, type Trace } from "../../runtime/executor/trace.ts";
import { seededRandom } from "../../runtime/planners/random.ts";

/** `through`: on a line with the target among them. `upon`: likewise, with one robot on it. */
export const STARTS = ["random", "abreast", "file", "through", "upon"] as const;
/** The least distance between two of each vehicle, in metres. */
export const BREADTHS = { rover: 0.44, eyebot: 0.24, crazyflie: 0.24 };

export interface RingCase {
  vehicle: keyof typeof BREADTHS;
  count: number;
  start: (typeof STARTS)[number];
  seed?: number;
  /** More of the step's options. */
  options?: string;
  /** Hidden posts stand on the ring and on the way to it. */
  posts?: boolean;
}

type Place = readonly number[];

export function ringMission(given: RingCase): { text: string; radius: number } {
  const { vehicle, count, options = "", posts = false } = given;
  const pitch = 2.5 * BREADTHS[vehicle];
  const radius = Math.max(1.5 * pitch, pitch / (2 * Math.sin(Math.PI / count)));
  const starts = startsOf(given, radius, pitch);
  const obstacles = (posts ? postsOf(count, radius, pitch) : [])
    .filter((post) => starts.every((start) => apart(start, post) > pitch))
    .map(
      ([x, y]) => `hidden(cylinder((${x.toFixed(6)}, ${y.toFixed(6)}) m, radius: ${pitch / 5} m))`,
    );
  const flies = vehicle === "crazyflie";
  const text = `map field {
  bounds: box((-60, -60, 0) m, (60, 60, 3) m)
  obstacles: [${obstacles.join(", ")}]
}
swarm team {
  vehicle: ${vehicle}
  start: [${starts.map(([x, y]) => `(${x.toFixed(6)}, ${y.toFixed(6)})`).join(", ")}] m
}
mission ring on field {
  ${flies ? "team takeoff to 1 m" : ""}
  team surround (0, 0) m { radius: ${radius} m, control: springs(), ${options} }
  ${flies ? "team land" : ""}
}`;
  return { text, radius };
}

/** The two on the ring are a whole number of gaps apart, so that some turn of it misses both. */
function postsOf(count: number, radius: number, pitch: number): Place[] {
  const bearing = Math.PI - (2 * Math.PI * Math.round(count / 4)) / count;
  return [
    [-radius, 0],
    [radius * Math.cos(bearing), radius * Math.sin(bearing)],
    [-radius - 1.4 * pitch, pitch / 3],
  ];
}

function startsOf({ count, start, seed = 0 }: RingCase, radius: number, pitch: number): Place[] {
  const line = (placeOf: (at: number) => Place): Place[] =>
    Array.from({ length: count }, (_, at) => placeOf(at));
  const [middle, far] = [Math.floor(count / 2), radius + 3 * pitch];
  if (start === "abreast") return line((at) => [-far, (at - (count - 1) / 2) * pitch]);
  if (start === "file") return line((at) => [-far - at * pitch, 0]);
  if (start === "through") return line((at) => [(at - middle + 0.5) * pitch, 0]);
  if (start === "upon") return line((at) => [(at - middle) * pitch, (at - middle) * pitch]);

  const random = seededRandom(1000 * seed + count);
  const draw = (about: Place): Place => about.map((part) => part + far * (2 * random() - 1));
  const [centre, places]: [Place, Place[]] = [draw([0, 0]), []];
  while (places.length < count) {
    const place = draw(centre);
    if (places.every((other) => apart(place, other) > 0.8 * pitch)) places.push(place);
  }
  return places;
}

/** The worst relative error of any radius, and of any gap in distance or in angle. */
export function unevenness(places: readonly Place[], centre: Place, radius: number): number {
  const bearingOf = ([x, y]: Place): number => Math.atan2(y - centre[1], x - centre[0]);
  const ring = places.toSorted((a, b) => bearingOf(a) - bearingOf(b));
  const angle = (2 * Math.PI) / ring.length;
  const ratios = ring.flatMap((place, at) => {
    const next = ring[(at + 1) % ring.length];
    return [
      apart(place, centre) / radius,
      apart(place, next) / (2 * radius * Math.sin(angle / 2)),
      ((bearingOf(next) - bearingOf(place) + 2 * Math.PI) % (2 * Math.PI)) / angle,
    ];
  });
  return Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)));
}

/** Where the robots were at a time, or at the end if that is sooner. */
export function placesAt({ robots, times, poses }: Trace, time: number): Place[] {
  const sample = times.findLastIndex((each) => each <= time + 1e-6);
  return Array.from({ length: robots }, (_, robot) => {
    const at = (sample * robots + robot) * POSE_SIZE;
    return [poses[at], poses[at + 1], poses[at + 2]];
  });
}

function apart(a: Place, b: Place): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
