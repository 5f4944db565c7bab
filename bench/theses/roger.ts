// Roger, "Pareto Optimal Pathfinding" (2020): the flow field of section 5 beside the coordination
// spaces, and the pruning of section 3.5.
import type { Plan } from "../../compiler/ir/plan.ts";
import { compile, type CompileOptions, simulate } from "../../index.ts";
import type { Table } from "./table.ts";

const LAYOUTS = {
  exchange: "expected to move aside and pass",
  crossing: "the field is drawn; no outcome is given",
  doughnut: "flown by coordination only",
  islands: "unreliable: two drones bump",
};
const HITS = {
  robot: "a drone",
  obstacle: "an obstacle",
  bounds: "the bounds",
  floor: "the floor",
};
const TURNS = 12;

async function planOf(name: string, options: CompileOptions): Promise<Plan> {
  const { plan, diagnostics } = await compile(`missions/theses/roger/${name}.mission`, options);
  if (!plan) throw new Error(`${name}: ${diagnostics[0].message}`);
  return plan;
}

function moveOf({ legs }: Plan): Plan["legs"][number] {
  return legs.find(({ step }) => step === "move")!;
}

function timeOf(plan: Plan): string {
  const { start, end } = moveOf(plan);
  return `${(end - start).toFixed(1)} s`;
}

/** How the flow fares with the guard or without, on the simulator's dynamics. */
async function outcomeOf(plan: Plan, guard: boolean, latency: number): Promise<string> {
  const { flight } = await simulate(plan, { guard, latency, live: true, metrics: false });
  const { collisions, completed, events, measured } = flight!.report;
  const stalls = events.some(({ kind }) => kind === "stall") ? "stalls, replans, " : "";
  const hits = [...new Set(collisions.map(({ kind }) => HITS[kind]))].join(" and ");
  const ending = hits ? `hits ${hits}` : completed ? "arrives" : "gives up";
  return `${stalls}${ending}, ${(100 * measured.separation!.value).toFixed(0)} cm`;
}

async function flowing(): Promise<Table> {
  const rows: string[][] = [];
  for (const [name, reported] of Object.entries(LAYOUTS)) {
    const flow = await planOf(name, { mission: "flowing" });
    const pareto = await planOf(name, { mission: "coordinated" });
    rows.push([
      name,
      reported,
      await outcomeOf(flow, false, 0),
      await outcomeOf(flow, false, 0.7),
      await outcomeOf(flow, true, 0.7),
      timeOf(flow),
      timeOf(pareto),
    ]);
  }
  return {
    title: "Roger, section 5: the decentralised flow field",
    method:
      "Crazyflies in his 3 by 6 by 3 m room. He gives no figures, gains or layouts, only that the method was unreliable, so the layouts and the gains are ours. Each outcome ends with the closest approach of two drones, centre to centre: bodies touch at 13 cm, and the rules ask for 24 cm side by side. The times are the planned move's.",
    head: ["layout", "Roger", "no guard", "no guard, 700 ms", "guard, 700 ms", "flow", "pareto"],
    rows,
  };
}

async function pruning(): Promise<Table> {
  const searches = [];
  for (let turn = 0; turn < TURNS; turn++) {
    const set = { turn: `${(120 * turn) / TURNS} deg` };
    searches.push(moveOf(await planOf("combinations", { set })).coordination!);
  }
  const [combinations, searched] = [
    searches.map((search) => search.combinations),
    searches.map((search) => search.searched),
  ].map((counts) => {
    const mean = counts.reduce((sum, count) => sum + count) / TURNS;
    return `${mean.toFixed(1)} (${Math.min(...counts)} to ${Math.max(...counts)})`;
  });
  return {
    title: "Roger, section 3.5: three drones with four paths each",
    method: `The mean and the range over ${TURNS} layouts of ours, in which the drones cross his room past two pillars.`,
    head: ["combinations of 64", "Roger", "Skein"],
    rows: [
      ["left without duplicate paths", "about 20", combinations],
      ["searched", "about 6", searched],
    ],
  };
}

export async function results(): Promise<Table[]> {
  return [await flowing(), await pruning()];
}
