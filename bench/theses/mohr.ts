// Mohr, "Target Locating in Unknown Environments Using Distributed Autonomous Coordination of Aerial
// Vehicles" (2019), chapters 2 and 3.
import { readdirSync } from "node:fs";
import { formatLength } from "../../compiler/ir/format.ts";
import { flyMohr, FORMING, hits, overshoot, SHIFT, smoothness } from "./mohr-findings.ts";
import type { Table } from "./table.ts";

const RUNS = 20;

export async function results(): Promise<Table[]> {
  return [await layouts(), await collisions(), await boundary(), await memory()];
}

function seconds(time: number): string {
  return `${time.toFixed(1)} s`;
}

async function layouts(): Promise<Table> {
  const names = readdirSync("missions/theses/mohr").filter((name) => /^(test|lab)-/.test(name));
  const rows: string[][] = [];
  for (const name of names.map((each) => each.replace(".mission", "")).sort()) {
    const row = [name, "found"];
    for (const algorithm of ["1", "2"]) {
      const { report, error, time } = await flyMohr(name, {}, { algorithm });
      row.push(report.ok ? `${seconds(time)}, ${(1000 * error).toFixed(0)} mm off` : "failed");
    }
    rows.push(row);
  }
  return {
    title: "Mohr 2.3.5 and 3.6: six test layouts and three of the lab",
    method:
      "Each is flown under the guard with `escape: false`, the tests with the parameters of her table 2. The coordinates are ours. The signal has no noise.",
    head: ["layout", "hers", "ours, algorithm 1", "ours, algorithm 2"],
    rows,
  };
}

async function collisions(): Promise<Table> {
  const rows: string[][] = [];
  for (const [name, hers] of [
    ["lab-1-one-obstacle", "once"],
    ["lab-2-two-obstacles", "consistently"],
  ]) {
    for (const algorithm of [1, 2]) {
      let count = 0;
      for (let seed = 0; seed < RUNS; seed++) count += Number(await hits(name, algorithm, seed));
      const other = name.includes("two") ? "never" : "not flown";
      rows.push([name, `${algorithm}`, algorithm === 1 ? hers : other, `${count} of ${RUNS}`]);
    }
  }
  return {
    title: "Mohr 2.5 and 3.6: runs in which a drone hits an obstacle smaller than the formation",
    method: `The guard is off. Each run shifts the obstacles by up to ${formatLength(SHIFT)} along each axis. Whether algorithm 1 hits depends on where an obstacle meets the formation, and those places are ours.`,
    head: ["layout", "algorithm", "hers", "ours"],
    rows,
  };
}

async function boundary(): Promise<Table> {
  const rows: string[][] = [];
  for (const [version, hers] of [
    [1, "overshoots"],
    [2, "overshoots less"],
  ] as const) {
    const beyond = [await overshoot(version, 0), await overshoot(version, 0.7)];
    rows.push([`${version}`, hers, ...beyond.map((each) => `${Math.round(1000 * each)} mm`)]);
  }
  return {
    title: "Mohr 3.2: how far a drone gets beyond its boundary",
    method:
      "The guard is off. Version 1 is `slowdown` and version 2 `repulsion`, each with a zone of 30 cm. A negative distance is inside. The ellipse and the speed are ours.",
    head: ["version", "hers, with delay", "ours, no latency", "ours, 700 ms"],
    rows,
  };
}

async function memory(): Promise<Table> {
  const rows: string[][] = [];
  for (const [size, hers] of [
    [0, "a jump in the path"],
    [1, "smoother"],
    [5, "smoother"],
  ] as const) {
    const { jolting, blind, time } = await smoothness(size);
    const ours = [`${jolting.toFixed(2)} m/s`, `${Math.round(100 * blind)} %`, seconds(time)];
    rows.push([`${size}`, hers, ...ours]);
  }
  return {
    title: "Mohr 2.2.1: memory, from a collinear start",
    method: `The guard is off. The changes of velocity are summed over the first ${FORMING} s, for the mean robot. Old readings also make the robots overrun the source, so the search takes longer. The coordinates are ours.`,
    head: ["readings kept", "hers", "changes of velocity", "time with no gradient", "search"],
    rows,
  };
}
