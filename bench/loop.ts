// How well `fly` keeps time while a long replan runs, with four emulated drones over UDP. It needs the build.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import type * as Skein from "../index.ts";
import type { Listening } from "../tools/emulate/herald.ts";

/** The `move` starts from wherever the source is found, so it is planned again in the air. */
const MISSION = `
map hall {
  bounds: box((-5, -5, 0) m, (5, 5, 2) m)
  obstacles: [box((-5, 1) m, (1, 1.2) m)]
}
swarm scouts { vehicle: crazyflie, count: 4, start: grid(spacing: 70 cm) at (-2, -2) m }
target beacon = source((-1, -2) m, signal: quadratic(noise: 0.01))
mission fetch on hall {
  scouts takeoff to 1 m
  scouts seek beacon { formation: circle(radius: 50 cm) }
  scouts move to (-2, 3) m { planner: rrt_star(iterations: 60000) }
  scouts land
}`;

const { compile, fly }: typeof Skein = await import(pathToFileURL(resolve("dist/index.js")).href);
const folder = mkdtempSync(join(tmpdir(), "skein-loop-"));
const file = join(folder, "fetch.mission");
writeFileSync(file, MISSION);
const emulator = spawn(process.execPath, ["dist/skein.js", "emulate", file, "--json"]);
try {
  const [line] = await once(createInterface(emulator.stderr), "line");
  const { robots }: Listening = JSON.parse(line);
  const compiled = await compile(file, { links: { scouts: robots.map(({ link }) => link) } });
  if (!compiled.plan) throw new Error(`the mission is refused: ${compiled.diagnostics[0].message}`);

  /** Milliseconds from each tick to the next, by what the flight was doing. */
  const gaps = new Map<string, number[]>();
  let last: { phase: string; at: number } | undefined;
  const { ok, diagnostics, flight } = await fly(compiled.plan, {
    confirm: () => true,
    log: join(folder, "flight.mcap"),
    onStatus({ phase }) {
      const at = performance.now();
      if (last) gaps.set(last.phase, [...(gaps.get(last.phase) ?? []), at - last.at]);
      last = { phase, at };
    },
  });
  if (!ok) throw new Error(`the flight fails: ${diagnostics[0].message}`);
  for (const [phase, all] of gaps) {
    const sorted = all.toSorted((a, b) => a - b);
    const [median, high, longest] = [0.5, 0.99, 1].map((share) =>
      sorted[Math.floor(share * (sorted.length - 1))].toFixed(1),
    );
    const seconds = (all.reduce((sum, gap) => sum + gap) / 1000).toFixed(1);
    console.log(
      `${phase}: ${seconds} s, ticks ${median} ms apart, 99 % within ${high}, at most ${longest}`,
    );
  }
  console.log(flight!.timing);
} finally {
  emulator.kill("SIGINT");
  rmSync(folder, { recursive: true, force: true });
}
