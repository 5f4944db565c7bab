import { compile } from "../../../index.ts";

const HALL = `
map hall {
  bounds: box((-6, -6, 0) m, (6, 6, 3) m)
  obstacles: [cylinder((0, 0) m, radius: 30 cm), OBSTACLES]
}
swarm team {
  vehicle: VEHICLE
  start: [(-3, 0), (-3, 2)] m
}
mission trial on hall {
STEPS
}`;

/** The line of the first step. */
export const FIRST_LINE = 11;

/** Compiles steps for two robots in a hall with a pillar, with a plugin that is given as a value. */
export async function compileSteps(
  steps,
  plugin,
  { vehicle = "rover", obstacles = "", seed } = {},
) {
  const text = HALL.replace("OBSTACLES", obstacles)
    .replace("VEHICLE", vehicle)
    .replace("STEPS", steps.join("\n"));
  const read = () => new TextEncoder().encode(text);
  const { plan, diagnostics } = await compile("trial.mission", { read, plugins: [plugin], seed });
  return { plan, errors: diagnostics.filter(({ severity }) => severity === "error") };
}

/** A plugin with one backend, named `mine`. */
export function pluginOf(kind, mine, parameters = "") {
  return { declarations: `extern ${kind} mine(${parameters})`, [kind]: { mine } };
}
