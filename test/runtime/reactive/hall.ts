import { compileText } from "../../support/compile.ts";

/** The line of the first step. */
export const FIRST_LINE = 4;

/** Compiles steps for a team in a hall 12 m wide, with plugins or none. */
export function compileInHall(
  steps,
  { vehicle = "rover", obstacles = "", start, ...options } = {},
) {
  const text = [
    `map hall { bounds: box((-6, -6, 0) m, (6, 6, 3) m), obstacles: [${obstacles}] }`,
    `swarm team { vehicle: ${vehicle}, start: ${start ?? "[(-4, 0), (-4, 1)] m"} }`,
    "mission trial on hall {",
    ...steps,
    "}",
    "vehicle _fanned from eyebot { sensors: [for i in 0..19: range_finder((i - 9) * 12 deg, range: 0.8 m)] }",
  ].join("\n");
  return compileText(text, options);
}
