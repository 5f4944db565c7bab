// A group's motion and shape over a stretch of a trace: the report sums it up, the replay plots it.
import type { Trace } from "../executor/trace.ts";
import { Differences, ORDERS } from "./differences.ts";
import { gather, ticksOver } from "./sampling.ts";
import { type Shape, ShapeGauge } from "./shape.ts";

export interface Stretch {
  start: number;
  end: number;
  robots: readonly number[];
}

/** The size of one derivative at a moment, over the robots. */
export interface Rate {
  time: number;
  /** The seconds that it stands for. */
  weight: number;
  mean: number;
  max: number;
}

export interface Motion {
  /** Speed, acceleration, jerk and snap. Each has one entry fewer than the one before. */
  rates: Rate[][];
  /** By place in the group. */
  lengths: Float64Array;
  topSpeeds: Float64Array;
}

export interface Shapes {
  times: number[];
  shapes: Shape[];
}

/** `interval` is the trace's, from `intervalOf`. */
export function motionOver(trace: Trace, stretch: Stretch, interval: number): Motion {
  const count = stretch.robots.length;
  const motion: Motion = {
    rates: Array.from({ length: ORDERS }, () => []),
    lengths: new Float64Array(count),
    topSpeeds: new Float64Array(count),
  };
  const [points, differences] = [new Float64Array(3 * count), new Differences(count)];
  for (const tick of ticksOver(trace.times, stretch, interval)) {
    gather(trace, tick, stretch.robots, points);
    const known = differences.add(trace.times[tick], points);
    for (let order = 1; order <= known; order++) {
      motion.rates[order - 1].push(rateOf(differences, order));
    }
    if (known > 0) addTravel(motion, differences.sizes[0], differences.weightOf(1));
  }
  return motion;
}

/** At ticks that are no less than `interval` apart. */
export function shapesOver(trace: Trace, stretch: Stretch, interval: number): Shapes {
  const count = stretch.robots.length;
  const [points, gauge] = [new Float64Array(3 * count), new ShapeGauge(count)];
  const ticks = ticksOver(trace.times, stretch, interval);
  const shapes = ticks.map((tick) => {
    gather(trace, tick, stretch.robots, points);
    return gauge.measure(points);
  });
  return { times: ticks.map((tick) => trace.times[tick]), shapes };
}

function rateOf(differences: Differences, order: number): Rate {
  const sizes = differences.sizes[order - 1];
  let [sum, max] = [0, 0];
  for (let place = 0; place < sizes.length; place++) {
    sum += sizes[place];
    if (sizes[place] > max) max = sizes[place];
  }
  const [time, weight] = [differences.timeOf(order), differences.weightOf(order)];
  return { time, weight, mean: sum / sizes.length, max };
}

function addTravel({ lengths, topSpeeds }: Motion, speeds: Float64Array, seconds: number): void {
  for (let place = 0; place < speeds.length; place++) {
    lengths[place] += speeds[place] * seconds;
    if (speeds[place] > topSpeeds[place]) topSpeeds[place] = speeds[place];
  }
}
