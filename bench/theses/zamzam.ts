// Zamzam, "A Novel Coordination Framework for Multi-Robot Systems" (2019), chapter 6.
import { stepsOf } from "../../compiler/ir/mission.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { compile } from "../../index.ts";
import type { Report } from "../../runtime/drivers/sim/report.ts";
import { simulatePlan } from "../../runtime/drivers/sim/simulate-plan.ts";
import { placesAt, unevenness } from "./rings.ts";
import type { Table } from "./table.ts";

/** His RMS errors along x and y, for each of three robots, in metres. */
const ERRORS = [
  { table: "6.3", name: "planar-1", x: [0.0017, 0.008, 0.0174], y: [0.0038, 0.0009, 0.0285] },
  { table: "6.4", name: "planar-2", x: [0.0244, 0.0147, 0.0347], y: [0.0034, 0.0168, 0.0398] },
  { table: "6.5", name: "planar-2", x: [0.0177, 0.0183, 0.0291], y: [0.0025, 0.0251, 0.0363] },
  { table: "6.6", name: "planar-3", x: [0.0103, 0.003, 0.0321], y: [0.0025, 0.003, 0.0287] },
  { table: "6.7", name: "planar-3", x: [0.0107, 0.0072, 0.0322], y: [0.015, 0.0042, 0.0288] },
];
const REFLECTING = new Set(["6.5", "6.7"]);
/** The scenarios, and how many contacts of shells he tells of in each. */
const CONTACTS = {
  "planar-1": "0",
  "planar-2": "1",
  "planar-3": "1",
  "planar-4": "2",
  "planar-5": "several",
  "planar-6": "36",
  "planar-7": "many",
  "spatial-1": "0",
  "spatial-2": "1",
  "spatial-3": "2",
  "spatial-4": "1",
  "spatial-5": "1",
};
const NOISE = 0.005;

interface Flown {
  report: Report;
  time: number;
  error: number;
  contacts: number;
}

async function fly(name: string, set: Record<string, string> = {}, noise = 0): Promise<Flown> {
  const compiled = await compile(`missions/theses/zamzam/${name}.mission`, { set });
  const { plan } = compiled;
  if (!plan) throw new Error(`${name}: ${compiled.diagnostics[0].message}`);
  const { flight, diagnostics } = await simulatePlan(plan, { model: "dynamic", noise });
  if (!flight?.report.ok) throw new Error(`${name}: ${diagnostics[0].message}`);
  const { report, trace } = flight;
  const given = stepsOf(plan.mission.body).find(({ verb }) => verb === "surround")!.arguments;
  const { start, end } = report.legs.find(({ step }) => step === "surround")!;
  const error = unevenness(
    placesAt(trace, end),
    argumentOf(given, "target", "point")!,
    argumentOf(given, "radius", "quantity")!,
  );
  return { report, time: end - start, error, contacts: report.metrics!.flight.shellContacts.count };
}

async function trackingErrors(): Promise<Table> {
  const millimetres = (values: number[]): string =>
    values.map((value) => (1000 * value).toFixed(1)).join(", ");
  const rows: string[][] = [];
  for (const { table, name, x, y } of ERRORS) {
    const reflects = REFLECTING.has(table);
    const set = { reflects: String(reflects) };
    const flights = [await fly(name, set), await fly(name, set, NOISE)];
    for (const [axis, his] of [x, y].entries()) {
      const ours = flights.map(({ report }) =>
        millimetres(report.robots.map(({ trackingError }) => trackingError.axes[axis])),
      );
      const response = reflects ? "reflect" : "elastic";
      rows.push([table, `${name}, ${response}`, "xy"[axis], millimetres(his), ...ours]);
    }
  }
  return {
    title: "Zamzam, tables 6.3 to 6.7: RMS position error of three carts, in mm",
    method:
      "True position against the setpoint, on the dynamic unicycle. His carts chase masses that reach 6 to 15 m/s and can go sideways. Ours are given a motion that they can drive, at 0.5 m/s at most, so their task is the easier one. His have no noise.",
    head: ["table", "scenario", "axis", "his", "ours", "ours, with 5 mm of noise"],
    rows,
  };
}

async function rings(): Promise<Table> {
  const rows: string[][] = [];
  for (const [name, his] of Object.entries(CONTACTS)) {
    const { report, time, error, contacts } = await fly(name);
    const figures = [`${time.toFixed(1)} s`, `${(100 * error).toFixed(1)} %`];
    rows.push([name, String(report.robots.length), ...figures, his, String(contacts)]);
  }
  return {
    title: "Zamzam, 6.1 and 6.2: the twelve rings",
    method:
      "He shows a uniform ring in each, and gives no figure. Ours is the worst error of any radius or gap, in true positions, as the step ends. The coordinates of planar 4 to 7 and spatial 3 to 5 are ours. At 0.5 m/s the springs alone keep the carts' 55 mm shells apart.",
    head: ["scenario", "robots", "time", "from uniform", "his contacts", "our contacts"],
    rows,
  };
}

async function responses(): Promise<Table> {
  const rows: string[][] = [];
  const totals = [0, 0];
  for (const name of Object.keys(CONTACTS).filter((each) => !each.endsWith("-1"))) {
    const flights: Flown[] = [];
    for (const reflects of ["false", "true"]) {
      flights.push(await fly(name, { reflects, cart_shell: "70 cm" }));
    }
    flights.forEach(({ time }, at) => (totals[at] += time));
    rows.push([
      name,
      ...flights.flatMap((each) => [`${each.time.toFixed(1)} s`, `${each.contacts}`]),
    ]);
  }
  rows.push(["all", ...totals.flatMap((time) => [`${time.toFixed(1)} s`, ""])]);
  return {
    title: "Zamzam, table 5.1: elastic against reflecting shells",
    method:
      "He finds reflection the slower, in planar 2 and 3, and gives no times. The carts' shells are enlarged to 70 cm here, so that they touch at our speed. The quadrotors' are his 1.2 m.",
    head: ["scenario", "elastic", "contacts", "reflect", "contacts"],
    rows,
  };
}

export async function results(): Promise<Table[]> {
  return [await trackingErrors(), await rings(), await responses()];
}
