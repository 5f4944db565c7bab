// What the timeline can plot besides the separation.
import { vehicleOf } from "../../compiler/ir/mission.ts";
import type { Leg } from "../../compiler/ir/plan.ts";
import { distanceTo } from "../../runtime/metrics/aims.ts";
import { Episodes } from "../../runtime/metrics/episodes.ts";
import { isMeasured } from "../../runtime/metrics/measure-flight.ts";
import { motionOver, shapesOver } from "../../runtime/metrics/profile.ts";
import { countUpTo, intervalOf } from "../../runtime/metrics/sampling.ts";
import type { Flown } from "./as-flown.ts";
import type { Plot, Run } from "./replay.ts";
import { SPELL_KINDS } from "./spells.ts";

/** A longer flight shares each row among several ticks. */
const MOST_ROWS = 400;
/** Of the legs of a `together`, the plots have room for about this many side by side. */
const MOST_LANES = 4;

export const RATES = [
  { name: "Speed", figure: "speed", unit: "m/s" },
  { name: "Acceleration", figure: "acceleration", unit: "m/s²" },
  { name: "Jerk", figure: "jerk", unit: "m/s³" },
  { name: "Snap", figure: "snap", unit: "m/s⁴" },
] as const;

const SHAPES = [
  { name: "Formation area", figure: "area", unit: "m²", label: "convex hull" },
  { name: "Formation radius", figure: "radius", unit: "m", label: "furthest from the centroid" },
  { name: "Spread", figure: "spread", unit: "m", label: "RMS over all pairs" },
] as const;

const OVER_ROBOTS: Plot["lines"] = [
  { label: "greatest", tone: "accent" },
  { label: "mean", tone: "safe" },
];

export function plotsOf(flown: Flown): Plot[] {
  const plots = [...ratePlots(flown), ...legPlots(flown), trackingPlot(flown), spellPlot(flown)];
  return plots.filter(({ runs }) => runs.some(({ times }) => times.length > 1));
}

function ratePlots({ plan, trace, bridged = trace, groups }: Flown): Plot[] {
  const robots = [...plan.robots.keys()];
  const whole = { start: 0, end: trace.times.at(-1)!, robots };
  const { rates } = motionOver(bridged, whole, intervalOf(trace));
  return RATES.map(({ name, unit }, order) => {
    const run = thin(groups.indexOf(robots), rates[order]);
    return { name, unit, lines: OVER_ROBOTS, runs: [robots.length > 1 ? run : alone(run)] };
  });
}

function legPlots({ trace, legs, aims, groups }: Flown): Plot[] {
  const duration = trace.times.at(-1)!;
  const stretches = largestOf(legs.filter(isMeasured), MOST_LANES * duration).map((leg) => {
    const { times, shapes } = shapesOver(trace, leg, duration / MOST_ROWS);
    const run = (...values: number[][]): Run => runOf(groups.indexOf(leg.robots), times, values);
    return { ...aims.of(leg), shapes, run, isGroup: leg.robots.length > 1 };
  });
  const shapePlots = SHAPES.map(({ name, figure, unit, label }): Plot => {
    const runs = stretches
      .filter(({ isGroup }) => isGroup)
      .map(({ shapes, nominal, run }) =>
        run(
          shapes.map((shape) => shape[figure]),
          nominal ? [nominal[figure]] : [],
        ),
      );
    const nominal = { label: "nominal", tone: "muted", dashed: true } as const;
    return { name, unit, lines: [{ label, tone: "accent" }, nominal], runs };
  });
  const runs = stretches.flatMap(({ shapes, goal, run }) =>
    goal ? run(shapes.map(({ centroid }) => distanceTo(goal, centroid))) : [],
  );
  const lines: Plot["lines"] = [{ label: "from the centroid", tone: "accent" }];
  return [...shapePlots, { name: "Distance to goal", unit: "m", lines, runs }];
}

/** The legs with the most robots, for as many seconds as there is room for. */
function largestOf(legs: Leg[], seconds: number): Leg[] {
  let left = seconds;
  return legs
    .toSorted((a, b) => b.robots.length - a.robots.length)
    .filter(({ start, end }) => (left -= end - start) >= 0);
}

/** Each kind of vehicle declares its own error, and has a run of its own. */
function trackingPlot({ plan: { mission }, trace, groups }: Flown): Plot {
  const { errors, times, robots: count } = trace;
  const runs = mission.vehicles.flatMap((vehicle) => {
    const robots = [...mission.robots.keys()].filter((at) => vehicleOf(mission, at) === vehicle);
    if (!errors || robots.length === 0) return [];
    const samples = Array.from(times, (time, tick) => {
      let [sum, max] = [0, 0];
      for (const robot of robots) {
        sum += errors[tick * count + robot];
        max = Math.max(max, errors[tick * count + robot]);
      }
      return { time, max, mean: sum / robots.length };
    });
    const both = thin(groups.indexOf(robots), samples);
    const run = robots.length > 1 ? both : alone(both);
    return { ...run, values: [...run.values, [vehicle.trackingError]] };
  });
  const declared = { label: "declared", tone: "danger", dashed: true } as const;
  return { name: "Tracking error", unit: "m", lines: [...OVER_ROBOTS, declared], runs };
}

/** How many of each kind are under way, at the most, in each row. */
function spellPlot({ plan, trace, events, groups }: Flown): Plot {
  const { times } = trace;
  const group = groups.indexOf([...plan.robots.keys()]);
  const kinds = SPELL_KINDS.filter(({ kind }) => kind !== "unheard");
  const counted = kinds.map(({ kind }) => {
    const { all } = new Episodes(events, kind);
    if (all.length === 0) return undefined;
    const [starts, ends] = (["start", "end"] as const).map((edge) =>
      Float64Array.from(all, (episode) => episode[edge]).sort(),
    );
    const samples = Array.from(times, (time) => {
      const count = countUpTo(starts, time + 1e-6) - countUpTo(ends, time + 1e-6);
      return { time, max: count, mean: count };
    });
    return thin(group, samples);
  });
  const first = counted.find(Boolean);
  return {
    name: "Guard and shells",
    unit: "",
    lines: kinds.map(({ plural: label, tone }) => ({ label, tone })),
    runs: first ? [{ ...first, values: counted.map((run) => run?.values[0] ?? []) }] : [],
  };
}

/** Keeps the peak of the greatest in each row, and the mean of the mean. */
function thin(group: number, samples: { time: number; max: number; mean: number }[]): Run {
  const size = Math.ceil(samples.length / MOST_ROWS);
  const [times, peaks, means]: number[][] = [[], [], []];
  for (let first = 0; first < samples.length; first += size) {
    const row = samples.slice(first, first + size);
    times.push((row[0].time + row.at(-1)!.time) / 2);
    peaks.push(row.reduce((most, { max }) => Math.max(most, max), 0));
    means.push(row.reduce((sum, { mean }) => sum + mean, 0) / row.length);
  }
  return runOf(group, times, [peaks, means]);
}

/** One robot's mean is its greatest. */
function alone(run: Run): Run {
  return { ...run, values: [run.values[0], []] };
}

function runOf(group: number, times: number[], values: number[][]): Run {
  return {
    group,
    times: times.map((time) => Number(time.toFixed(3))),
    values: values.map((line) =>
      line.map((value) => Number(Number(value.toFixed(5)).toPrecision(3))),
    ),
  };
}
