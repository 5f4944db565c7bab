// Whole runs of the built command, from starting Node to the last file. Run `npm run build` first.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { inFolder } from "./comparison/measure.ts";

const WAREHOUSE = "../shared/missions/warehouse.mission";
const RUNS = 5;
const CASES = [
  ["missions/passage.mission"],
  ["missions/passage.mission", "--set", "gap=10cm"],
  ["missions/swap.mission"],
  ["missions/field.mission"],
  [WAREHOUSE],
  [WAREHOUSE, "--set", "robots=400"],
];

function measure(folder: string, given: string[]): object {
  const runs = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const command = ["dist/skein.js", "compile", ...given, "-o", folder, "--json"];
    const { stdout } = spawnSync(process.execPath, command, { encoding: "utf8" });
    return { seconds: (performance.now() - start) / 1000, result: JSON.parse(stdout) };
  });
  const { seconds, result } = runs.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1];
  return {
    mission: given.join(" "),
    "median wall s": Number(seconds.toFixed(2)),
    outcome: result.ok ? `${result.duration.toFixed(1)} s of flight` : result.diagnostics[0].code,
  };
}

inFolder((folder) => {
  for (const [file] of CASES) if (!existsSync(file)) console.log(`skipped: there is no ${file}`);
  console.table(CASES.filter(([file]) => existsSync(file)).map((given) => measure(folder, given)));
});
