// Whole runs of the built command, from starting Node to the last file.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plan } from "../../index.ts";
import { auditPlan } from "../../test/support/audit.ts";
import { lengthsAlone } from "../../test/support/grid-paths.ts";
import { lacam0Figure, runLacam0 } from "./grid-rows.ts";
import { mapFileOf, type Run, taskOf, writeScenario } from "./grid-runs.ts";
import { inFolder, medianOf, repeat, runNode, type Usage } from "./measure.ts";
import { bound, type Line, type Row, type Settings } from "./row.ts";

const SKEIN = "dist/skein.js";
/** Seconds between the audit's samples: a tenth of a metre at the top speed. */
const AUDIT_STEP = 0.1;
/** A start is over so soon that it takes many to see past the noise. */
const STARTS_A_SEED = 6;

const BALL = `
map hall { bounds: box((-30, -30, 0) m, (30, 30, 26) m) }
swarm stars {
  vehicle: crazyflie
  count: 1000
  start: grid(spacing: 30 cm) at (0, 0) m
}
mission bloom on hall {
  stars takeoff to 1 m
  stars form ball(spacing: 65 cm) at (0, 0, 13) m
}`;

function depotMission(map: string, scenario: string, robots: number): string {
  return `
map depot = load_map(${JSON.stringify(map)}, cell: 1 m)
let jobs = load_scenario(${JSON.stringify(scenario)}, on: depot, count: ${robots})
vehicle cart from rover { radius: 25 cm }
swarm fleet {
  vehicle: cart
  start: jobs.starts
}
mission shift on depot { fleet move to jobs.goals }`;
}

/** Throws unless dense sampling finds the plan safe. */
function compileIn(folder: string, mission: string, seed: number): Usage & { duration: number } {
  const file = join(folder, "bench.mission");
  writeFileSync(file, mission);
  const usage = runNode([SKEIN, "compile", file, "-o", folder, "--seed", String(seed)]);
  const plan: Plan = JSON.parse(readFileSync(join(folder, "plan.json"), "utf8"));
  const { violations } = auditPlan(plan, { step: AUDIT_STEP });
  if (violations.length > 0) throw new Error(`the audit refutes the plan: ${violations[0]}`);
  return { ...usage, duration: plan.duration };
}

export const wholeCompile: Row = {
  title: "A whole compile, 1,000 robots on den520d",
  needsReference: true,
  *measure({ seeds, fresh, peers }: Settings): Iterable<Line> {
    const instance = { map: "den520d", robots: 1000, fresh };
    const theirs: Run[] = [];
    const ours = inFolder((folder) => {
      const scenario = writeScenario(instance, folder);
      const mission = depotMission(mapFileOf(instance), scenario, instance.robots);
      return repeat(seeds, (seed) => {
        if (peers.lacam0) theirs.push(runLacam0(peers.lacam0, instance, seed));
        return compileIn(folder, mission, seed);
      });
    });
    const lineOf = (work: string, unit: string, of: keyof (typeof ours)[0]): Line => {
      return { work, unit, ours: medianOf(ours, (run) => run[of]) };
    };
    const longest = bound("the longest route", Math.max(...lengthsAlone(taskOf(instance))));
    yield {
      ...lineOf("time", "s", "seconds"),
      peer: lacam0Figure(instance, theirs, "seconds"),
      most: 6,
    };
    yield { ...lineOf("memory", "MB", "megabytes"), peer: bound("the limit", 1500), most: 1 };
    yield { ...lineOf("flight at 1 m/s", "s", "duration"), peer: longest, most: 1.3 };
  },
};

export const gridToBall: Row = {
  title: "1,000 Crazyflies, from a grid to a ball",
  needsReference: false,
  *measure({ seeds }: Settings): Iterable<Line> {
    const runs = inFolder((folder) => repeat(seeds, (seed) => compileIn(folder, BALL, seed)));
    const ours = medianOf(runs, ({ seconds }) => seconds);
    yield { work: "a whole compile", unit: "s", ours, peer: bound("the limit", 10), most: 1 };
  },
};

export const startUp: Row = {
  title: "Checking passage.mission",
  needsReference: false,
  *measure({ seeds }: Settings): Iterable<Line> {
    const runs = inFolder((folder) => {
      const empty = join(folder, "empty.js");
      writeFileSync(empty, "");
      const commands = [[SKEIN, "check", "missions/passage.mission"], [empty]];
      return repeat(STARTS_A_SEED * seeds, () =>
        commands.map((each) => 1000 * runNode(each).seconds),
      );
    });
    const [ours, value] = [0, 1].map((which) => medianOf(runs, (run) => run[which]));
    const peer = { name: "empty Node", value, source: "run" as const };
    yield { work: "skein check", unit: "ms", ours, peer, most: 5 };
  },
};
