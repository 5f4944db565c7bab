import { FormatError } from "../../../compiler/formats/file.ts";
import { Trajectory } from "../../../runtime/trajectory/trajectory.ts";
import { verify } from "../../../tools/verify/verify.ts";

const AXES = ["x", "y", "z", "yaw"];
const POWERS = [0, 1, 2, 3, 4, 5, 6, 7];

/** As Crazyswarm's generator writes it: six decimals, and a comma after each. */
export function polynomialCsv(pieces) {
  const header = ["duration", ...AXES.flatMap((axis) => POWERS.map((power) => `${axis}^${power}`))];
  const rows = pieces.map((piece) =>
    [piece.duration, ...AXES.flatMap((axis) => POWERS.map((power) => piece[axis][power] ?? 0))].map(
      (value) => value.toFixed(6),
    ),
  );
  return [header, ...rows].map((row) => `${row.join()},\n`).join("");
}

/** Ten samples a second. `scale` is the number of the time column's units in a second. */
export function sampledCsv(pieces, { header = "t,x,y,z", start = 0, scale = 1 } = {}) {
  const trajectory = new Trajectory(pieces);
  const pose = new Float64Array(4);
  const rows = Array.from({ length: Math.round(10 * trajectory.duration) + 1 }, (_, tick) => {
    trajectory.sample(tick / 10, pose);
    return [(start + tick / 10) * scale, ...pose.subarray(0, 3)]
      .map((value) => value.toFixed(6))
      .join();
  });
  return `${[header, ...rows].join("\n")}\n`;
}

/** Verifies files that are held in memory: by default, all that end in .csv or .json. */
export function verifyFiles(files, { paths, ...options } = {}) {
  const read = (path) => {
    if (Object.hasOwn(files, path)) return Buffer.from(files[path]);
    throw new FormatError("unreadable-file", `cannot read \`${path}\`: there is no such file`);
  };
  const given = paths ?? Object.keys(files).filter((path) => /\.(csv|json)$/.test(path));
  return verify(given, { ...options, read });
}

/** Each diagnostic as "code file:line". */
export const placesOf = ({ diagnostics }) =>
  diagnostics.map(({ code, span }) => (span ? `${code} ${span.file}:${span.line}` : code));

export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
