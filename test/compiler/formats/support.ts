import { crc32, deflateSync } from "node:zlib";
import { expect } from "vitest";
import { readCrazyflies } from "../../../compiler/formats/crazyflies.ts";
import { FormatError } from "../../../compiler/formats/file.ts";
import { readMap } from "../../../compiler/formats/map.ts";
import { readOutline } from "../../../compiler/formats/outline.ts";
import { readPoints } from "../../../compiler/formats/points.ts";
import { readScenario } from "../../../compiler/formats/scenario.ts";
import { readTrajectoryFile } from "../../../compiler/formats/trajectory.ts";

export const ORIGIN = {
  latitude: (47.4 * Math.PI) / 180,
  longitude: (8.5 * Math.PI) / 180,
  altitude: 0,
};

/** A reader of the given texts or bytes, by path. */
export function files(contents) {
  return (path) => {
    if (path in contents) return Buffer.from(contents[path]);
    throw new FormatError("unreadable-file", `cannot read \`${path}\``);
  };
}

/** The `FormatError` that an action throws. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof FormatError) return error;
    throw error;
  }
  return expect.unreachable("the file was accepted");
}

export function expectRefusal(action, message, line) {
  const error = refusal(action);
  expect(error.message).toContain(message);
  if (line !== undefined) expect(error.line).toBe(line);
}

/** A map's grid as rows of `#` and `.`, north first, and layer after layer from the top. */
export function draw({ shapes: [{ runs, size }] }) {
  const cells = runs.map((length, index) => ".#"[index % 2].repeat(length)).join("");
  return cells.match(new RegExp(`.{${size[0]}}`, "g")).reverse();
}

/** A polynomial's value, or that of one of its derivatives. */
export function valueAt(polynomial, time, order = 0) {
  if (order > 0)
    return valueAt(
      polynomial.slice(1).map((term, power) => term * (power + 1)),
      time,
      order - 1,
    );
  return polynomial.reduce((sum, term, power) => sum + term * time ** power, 0);
}

/** A PNG of filtered rows, with any other chunks before them. */
export function png({ width, height, depth = 8, colour = 0, interlace = 0, chunks = {} }, rows) {
  const word = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  const header = Buffer.concat([
    word(width),
    word(height),
    Buffer.from([depth, colour, 0, 0, interlace]),
  ]);
  const all = { IHDR: header, ...chunks, IDAT: deflateSync(Buffer.from(rows)), IEND: [] };
  const parts = Object.entries(all).flatMap(([type, data]) => {
    const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
    return [word(data.length), body, word(crc32(body))];
  });
  return Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), ...parts]);
}

export function rosYaml(changes) {
  const usual = {
    image: "lab.pgm",
    resolution: 0.5,
    origin: "[0, 0, 0]",
    negate: 0,
    occupied_thresh: 0.65,
    free_thresh: 0.196,
  };
  return Object.entries({ ...usual, ...changes })
    .filter(([, value]) => value !== undefined)
    .map((setting) => `${setting.join(": ")}\n`)
    .join("");
}

const GRID = "type octile\nheight 3\nwidth 4\nmap\n.@..\n....\nT...\n";
const IMAGE = "P2\n# Café\n3 2\n255\n254 0 205\n254 254 254\n";
const mapIn = (path, options) => (file) => readMap(path, files({ [path]: file }), options);
const by =
  (reader, ...rest) =>
  (file) =>
    reader("file", files({ file }), ...rest);

/** Each reader, as a function of a file's text or bytes. */
export const load = {
  grid: mapIn("a.map", { cell: 1 }),
  world: mapIn("a.wld", {}),
  maze: mapIn("a.maz", {}),
  geo: mapIn("a.geojson", { origin: ORIGIN }),
  ros: (yaml, image = IMAGE) => readMap("a.yaml", files({ "a.yaml": yaml, "lab.pgm": image }), {}),
  image: (image) => load.ros(rosYaml(), image),
  scenario: (file, count) => by(readScenario, load.grid(GRID), count)(file),
  points: by(readPoints),
  trajectory: by(readTrajectoryFile),
  crazyflies: by(readCrazyflies),
  outline: (file, count = 8, width = 2) => by(readOutline, { count, width })(file),
};

export const POLYNOMIAL_HEADER = [
  "duration",
  ...["x", "y", "z", "yaw"].flatMap((axis) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((power) => `${axis}^${power}`),
  ),
].join();

/** A small, clean text file of every format, with its reader. */
export const SAMPLES = [
  ["MovingAI", load.grid, GRID],
  [
    "voxel",
    load.grid,
    "1,1,1,1\n1,0,0,1\n1,0,1,1\n1,1,1,1\n\n1,1,1,1\n1,0,0,1\n1,0,0,1\n1,1,1,1\n",
  ],
  [
    "scenario",
    load.scenario,
    "version 1\n0\ta.map\t4\t3\t0\t0\t3\t2\t3.8\n1\ta.map\t4\t3\t2\t0\t1\t2\t2.4\n",
  ],
  [
    "world",
    load.world,
    "# Café\nfloor 4000 3000\n0 0 4000 0\npush 10 20 30\n1000 500 2000 1500\npop\n",
  ],
  ["maze", load.maze, " _____\n|  _  |\n|S|___|\n500\n"],
  ["ROS", load.ros, `# Café\n${rosYaml({ origin: "[-1.5, 2.25, 0.3]", mode: "trinary" })}`],
  ["PGM", load.image, IMAGE],
  [
    "GeoJSON",
    load.geo,
    `{"type": "FeatureCollection", "features": [{"type": "Feature",
      "properties": {"name": "Café", "height": 12.5},
      "geometry": {"type": "Polygon", "coordinates": [
        [[8.5, 47.4], [8.501, 47.4], [8.501, 47.401], [8.5, 47.4]],
        [[8.5006, 47.4001], [8.5009, 47.4001], [8.5009, 47.4004], [8.5006, 47.4001]]]}}]}\n`,
  ],
  ["points", load.points, 'name,x (cm),y (cm),z (m)\n"Café, rear",1.5,-2.25,0.8\nb,120,3,1\n'],
  [
    "samples",
    load.trajectory,
    "t,x,y,z,yaw\n0,0,0,0,0\n0.5,0.125,-1.5,0.5,0.1\n1.25,1.5,-2,1,3\n2,1.5,-2,1,-3\n",
  ],
  [
    "polynomials",
    load.trajectory,
    `${POLYNOMIAL_HEADER},\n1.5${",0.25".repeat(32)},\n2${",-0.5".repeat(32)},\n`,
  ],
  [
    "Crazyswarm 2",
    load.crazyflies,
    "robots:\n  cf1: &usual\n    enabled: true\n    uri: radio://0/80/2M/E7E7E7E701\n    initial_position: [0.5, -1, 0]\n  café:\n    <<: *usual\n",
  ],
  [
    "Crazyswarm 1",
    load.crazyflies,
    "crazyflies:\n  - id: 1\n    channel: 80\n    initialPosition: [1.5, 0, 0]\n",
  ],
  [
    "SVG",
    load.outline,
    `<?xml version="1.0"?>
    <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">
      <title>Café</title><style>.off { display: none }</style>
      <defs><symbol id="s" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></symbol></defs>
      <g transform="rotate(10) scale(2 1)"><path d="M10 10 h80 Q70 50 50 80 a9 5 0 0 1 -9 0 Z"/></g>
      <use href="#s" width="10" height="20%"/><rect x="5" width="9" height="7" rx="2"/>
      <polygon class="off" points="0,0 1,1 2,0"/>
    </svg>\n`,
  ],
];
