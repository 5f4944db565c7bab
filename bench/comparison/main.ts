// `npm run bench`: Skein's figures beside its peers'. docs/performance.md has the method.
import { accessSync, constants, existsSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { Argument, Command, InvalidArgumentError } from "commander";
import { messageOf } from "../../compiler/ir/format.ts";
import { circleSwap } from "./circle-swap.ts";
import { gridToBall, startUp, wholeCompile } from "./commands.ts";
import { bestInBudget, firstSolution, smallGroups } from "./grid-rows.ts";
import { JOB_FLAG, serveJob } from "./measure.ts";
import { minimumSnap, oneRoute } from "./one-robot.ts";
import { type Line, PEERS, REFERENCE, type Row, type Settings } from "./row.ts";
import { scaling } from "./scaling.ts";

const ROWS: Record<string, Row> = {
  first: firstSolution,
  budget: bestInBudget,
  small: smallGroups,
  compile: wholeCompile,
  route: oneRoute,
  snap: minimumSnap,
  swap: circleSwap,
  ball: gridToBall,
  check: startUp,
  scaling,
};

function wholeFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number of ${least} or more.`);
  };
}

function programAt(path: string): string {
  // npm runs a script in the package's folder, and the path is the user's own.
  const program = resolve(process.env.INIT_CWD ?? ".", path);
  try {
    accessSync(program, constants.X_OK);
  } catch {
    throw new InvalidArgumentError("There is no program there.");
  }
  return program;
}

function formatFigure(value: number, unit: string): string {
  const digits = value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 };
  return `${value.toLocaleString("en", digits)} ${unit}`.trim();
}

function formatLine({ work, unit, ours, peer, most, least }: Line): string {
  const own = `  ${work.padEnd(50)}${formatFigure(ours, unit).padStart(14)}`;
  if (!peer) return own;
  const ratio = ours / peer.value;
  const isMet = ours <= (most ?? Infinity) * peer.value && ours >= (least ?? 0) * peer.value;
  const target = most === undefined ? `>= ${least}` : `<= ${most}`;
  return [
    own + formatFigure(peer.value, unit).padStart(14),
    `${peer.name}${peer.source === "bound" ? "" : `, ${peer.source}`}`.padEnd(26),
    (Number.isNaN(ratio) ? "" : `${ratio.toFixed(3)} x`).padStart(9),
    (most ?? least) === undefined ? "" : `${target.padEnd(8)}${isMet ? "met" : "MISSED"}`,
  ]
    .join("  ")
    .trimEnd();
}

function compare(names: string[], { seeds, fresh, ...peers }: Settings & Settings["peers"]): void {
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}.`);
  console.log(`CPU time, and medians of ${seeds}. Ours, then the peer's, then the ratio.`);
  console.log(
    "A peer's figure is `recorded` in the reference folder unless its program was `run`.",
  );
  for (const name of names.length > 0 ? names : Object.keys(ROWS)) {
    const row = ROWS[name];
    console.log(`\n${row.title} (${name})`);
    if (row.needsReference && !existsSync(REFERENCE)) {
      console.log(`  skipped: needs the reference data in ${REFERENCE}`);
      continue;
    }
    try {
      for (const line of row.measure({ seeds, fresh, peers })) console.log(formatLine(line));
    } catch (error) {
      console.error(`  FAILED: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
}

const command = new Command("npm run bench --")
  .addArgument(new Argument("[rows...]", "by default, all").choices(Object.keys(ROWS)))
  .option("--seeds <count>", "how many runs each median is of", wholeFrom(1), 5)
  .option("--fresh <seed>", "draw new scenarios on the grid maps", wholeFrom(0))
  .action(compare);
for (const peer of PEERS)
  command.option(`--${peer} <path>`, "a program to run beside ours", programAt);

const [flag, job, given] = process.argv.slice(2);
if (flag === JOB_FLAG) await serveJob(job, given);
else command.parse();
