// Prints our results beside the theses'. With --write, it rewrites docs/results.md too.
import { writeFileSync } from "node:fs";
import { format } from "prettier";
import { results as agishev } from "./theses/agishev.ts";
import { results as fink } from "./theses/fink.ts";
import { results as mohr } from "./theses/mohr.ts";
import { results as roger } from "./theses/roger.ts";
import type { Table } from "./theses/table.ts";
import { results as tracking } from "./theses/tracking.ts";
import { results as zamzam } from "./theses/zamzam.ts";

const PAGE = "docs/results.md";
const THESES: Record<string, (() => Promise<Table[]>)[]> = {
  Agishev: [tracking, agishev],
  Fink: [fink],
  Zamzam: [zamzam],
  Roger: [roger],
  Mohr: [mohr],
};

const INTRODUCTION = `<!-- Written by \`npm run results -- --write\`. Edit bench/theses/. -->

# Results beside the theses

Skein's [controls](controls.md) and [avoidance](avoidance.md) come from theses that each report experiments.
[\`missions/theses/\`](../missions/theses) rebuilds those, and \`npm run results\` flies them and prints
these tables; \`npm run results -- zamzam\` prints one author's. All of our figures are from
[the simulator](simulator.md). Where only a picture gave a layout, the coordinates are ours, so such a
row compares behaviour and not the last digit.`;

function render({ title, method, head, rows }: Table): string {
  const lines = [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  return [`### ${title}`, method, lines.join("\n")].join("\n\n");
}

const words = process.argv.slice(2).map((word) => word.toLowerCase());
const wanted = Object.keys(THESES).filter((author) => words.includes(author.toLowerCase()));
const writes = words.includes("--write");
if (wanted.length + Number(writes) < words.length || (writes && wanted.length > 0)) {
  console.error(`Give --write, or any of: ${Object.keys(THESES).join(", ")}.`);
  process.exit(2);
}

const sections: string[] = [];
for (const author of wanted.length > 0 ? wanted : Object.keys(THESES)) {
  const tables: Table[] = [];
  for (const results of THESES[author]) tables.push(...(await results()));
  const text = [`## ${author}`, ...tables.map(render)].join("\n\n");
  sections.push(await format(text, { parser: "markdown", proseWrap: "always", printWidth: 104 }));
  console.log(sections.at(-1));
}
if (writes) writeFileSync(PAGE, `${INTRODUCTION}\n\n${sections.join("\n")}`);
