// How long the compiler takes to refuse missions beyond its limits, and to accept large real ones.
// Each case runs in a process of its own, so that its peak memory is its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { checkFile } from "../compiler/check.ts";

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
  "10,000 robots, 10 formations": () =>
    mission(10_000, "for k in 1..11 { s form grid(spacing: k * 1 m) }"),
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
  robots: () => swarm(1e9),
  "many swarms": () =>
    WORLD + lines(999, (index) => swarm(50_000).slice(WORLD.length).replace(" s ", ` s${index} `)),
};

function measure(name: string): void {
  const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
  const source = encode(CASES[name]());
  const row = `${"...@".repeat(1024)}\n`;
  const grid = (): Uint8Array =>
    encode(`type octile\nheight 4096\nwidth 4096\nmap\n${row.repeat(4096)}`);
  const before = process.cpuUsage();
  const { diagnostics } = checkFile("main.mission", {
    read: (path) => (path === "big.map" ? grid() : source),
  });
  const { user, system } = process.cpuUsage(before);
  const time = `${((user + system) / 1e6).toFixed(2)} s`;
  const memory = `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`;
  const verdict =
    diagnostics.findLast(({ severity }) => severity === "error")?.message ?? "accepted";
  console.log(name.padEnd(32), time, memory.padStart(7), verdict.slice(0, 80));
}

const chosen = process.argv[2];
if (chosen) measure(chosen);
else {
  for (const name of Object.keys(CASES)) {
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), name], { stdio: "inherit" });
  }
}
