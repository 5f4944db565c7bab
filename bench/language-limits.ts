// How long the compiler takes to refuse missions beyond its limits, and to accept large real ones.
// Each case is a run of the built command, so `npm run build` comes first. `SKEIN` may name another.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Diagnostic } from "../compiler/ir/diagnostic.ts";
import { LANGUAGE_LIMITS } from "../compiler/limits.ts";
import { countTokens } from "../grammar/lex.ts";

const WORLD = "map m { bounds: box((-999, -999, 0) m, (999, 999, 99) m) }\n";
const swarm = (count: number): string =>
  `${WORLD}swarm s { vehicle: rover, count: ${count}, start: grid(spacing: 1 m) at (0, 0) m }\n`;
const mission = (count: number, body: string): string =>
  `${swarm(count)}mission x on m {\n${body}\n}`;
const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");
/** Repeats a text until it all but reaches the limit on tokens. */
const fill = (text: string): string =>
  text.repeat(Math.floor((LANGUAGE_LIMITS.tokens - 100) / countTokens(text, Infinity)));

const CASES: Record<string, () => string> = {
  "10,000 robots, 48 formations": () =>
    mission(
      10_000,
      `for k in 1..13 {\n${["grid(", "circle(spacing: ", "vee(", "rhombus("].map((call) => `s form ${call}k * 1 m)`).join("\n")}\n}`,
    ),
  "10,000 robots, 400 steps": () => mission(10_000, "repeat 400 { s hold 1 s }"),
  "10,000 listed points, 7 times": () =>
    mission(
      10_000,
      lines(
        7,
        () => `s move to [${lines(10_000, (index) => `(${index % 100}.25, ${index}.5),`)}] m`,
      ),
    ),
  "4096 x 4096 map": () => 'map m = load_map("big.map", cell: 5 cm)',
  "4096 x 4096 striped map": () => 'map m = load_map("striped.map", cell: 5 cm)',
  "file size": () => "// comment\n".repeat(1e6),
  tokens: () => "1,".repeat(2e6),
  "open brackets": () => `let a = ${fill("(")}`,
  "open blocks": () => `mission x on m {\n${fill("sequence {")}`,
  "long sum": () => `let a = ${fill("1+")}1`,
  "long list": () => `let a = [${fill("1,")}]`,
  "many arguments": () => `let a = min(${fill("1,")})`,
  "many steps": () => mission(1, fill("s wait\n")),
  "many semicolons": () => fill(";"),
  "many wrong brackets": () => fill(`let a = [${"(1),".repeat(4000)}1)\n`),
  "many comments": () => fill("//\n"),
  "many declarations": () => lines(90_000, (index) => `let a${index} = 1`),
  "many unknown names": () => lines(9000, (index) => `let name${index} = other${index}`),
  "chain of names": () => lines(9000, (index) => `let a${index} = a${index + 1}`),
  "chain of calls": () => lines(9000, (index) => `fn a${index}(x: number) = abs(a${index + 1}(x))`),
  "huge range": () => "let a = 0..1e12",
  "nested comprehensions": () => "let a = [for i in 0..99999: [for j in 0..99999: (i, j, 1) m]]",
  "shared lists": () => "let a = 0..99999\nlet b = [for i in a: a]\nlet c = [for i in a: b] m",
  "many shapes": () => "let a = [for i in 0..999: [for j in 0..999: box((i, j) m, (-1, -1) m)]]",
  "many backends": () => "let a = [for i in 0..9999: [for j in 0..9999: pareto]]",
  "many errors in a loop": () => mission(1, "repeat 1e9 { s hold nothing }"),
  "branching recursion": () =>
    "fn f(n: number): number = if n < 1 then 1 else f(n - 1) + f(n - 1)\nlet a = f(60)",
  "empty loops": () => mission(1, "repeat 1e9 { repeat 1e9 { } }"),
  "unrolled steps": () => mission(1, "repeat 1e9 { s move to (1, 1) m { planner: rrt } }"),
  "steps times robots": () => mission(10_000, "repeat 1e9 { s hold 1 s }"),
  "formations in a loop": () =>
    mission(10_000, "for k in 1..9999 { s form rhombus(spacing: k * 1 m) }"),
  "cheap formations in a loop": () =>
    mission(10_000, "for k in 1..9999 { s form vee(spacing: k * 1 m) }"),
  robots: () => swarm(1e9),
  "many swarms": () =>
    WORLD + lines(999, (index) => swarm(50_000).slice(WORLD.length).replace(" s ", ` s${index} `)),
};

const ROWS: Record<string, string> = {
  "big.map": "...@".repeat(1024),
  "striped.map": ".@".repeat(2048),
};
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

const folder = mkdtempSync(join(tmpdir(), "skein-limits-"));
for (const [file, row] of Object.entries(ROWS)) {
  const header = "type octile\nheight 4096\nwidth 4096\nmap\n";
  writeFileSync(join(folder, file), header + `${row}\n`.repeat(4096));
}
const command = [
  "--import",
  REPORT_USAGE,
  resolve(process.env.SKEIN ?? "dist/skein.js"),
  "check",
  "main.mission",
  "--json",
];
for (const name of Object.keys(CASES).filter((each) => each.includes(process.argv[2] ?? ""))) {
  writeFileSync(join(folder, "main.mission"), CASES[name]());
  const start = performance.now();
  const options = { cwd: folder, encoding: "utf8", maxBuffer: Infinity } as const;
  const { stdout, stderr } = spawnSync(process.execPath, command, options);
  const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(stderr);
  const seconds = [(performance.now() - start) / 1e3, (userCPUTime + systemCPUTime) / 1e6];
  const time = `${seconds[0].toFixed(2)} s (${seconds[1].toFixed(2)} s of CPU)`;
  const memory = `${Math.round(maxRSS / 1024)} MB`;
  const { diagnostics }: { diagnostics: Diagnostic[] } = JSON.parse(stdout);
  const verdict =
    diagnostics.findLast(({ severity }) => severity === "error")?.message ?? "accepted";
  console.log(name.padEnd(32), time, memory.padStart(7), verdict.slice(0, 80));
}
rmSync(folder, { recursive: true });
