import type { Mission } from "../../compiler/ir/mission.ts";
import { type KeepOut, keepOutExtent, keepOutOf, keepOutRatio } from "../../compiler/ir/vehicle.ts";
import { POSE_SIZE, type Trace } from "../../runtime/executor/trace.ts";
import type { Separation } from "./replay.ts";

/** A longer trace shares each row among several ticks, and keeps the worst of them. */
const MOST_ROWS = 20_000;
/** A unit vector along which no row, column or diagonal of a formation lines up. */
const SWEEP = [0.8, 0.48, 0.36];

interface Options {
  mostRows?: number;
  strays?: boolean;
  /** A robot is left out where this has 0 for its pose. */
  heard?: Uint8Array;
}

interface Tightest {
  ratio: number;
  first: number;
  second: number;
  distance: number;
  limit: number;
}

/**
 * At each tick, the pair that is nearest to its limit. Absent with one robot. The rules speak of
 * planned positions, so where the trace `strays` from those the limit gives up the tracking errors.
 */
export function separationOf(
  mission: Mission,
  trace: Trace,
  { mostRows = MOST_ROWS, strays = false, heard }: Options = {},
): Separation | undefined {
  if (trace.robots < 2) return undefined;
  const sweep = new PairSweep(mission, trace, strays);
  const ticks = trace.times.length;
  const ticksPerRow = Math.ceil(ticks / mostRows);
  const rows: (Tightest & { time: number })[] = [];
  for (let start = 0; start < ticks; start += ticksPerRow) {
    let worst = { ...sweep.tightestAt(start, heard), time: trace.times[start] };
    for (let tick = start + 1; tick < Math.min(ticks, start + ticksPerRow); tick++) {
      const next = { ...sweep.tightestAt(tick, heard), time: trace.times[tick] };
      if (next.ratio < worst.ratio) worst = next;
    }
    if (worst.ratio < Infinity) rows.push(worst);
  }
  if (rows.length === 0) return undefined;
  const column = (name: keyof (typeof rows)[number]): number[] =>
    rows.map((row) => Number(row[name].toFixed(4)));
  return {
    times: column("time"),
    first: column("first"),
    second: column("second"),
    distance: column("distance"),
    limit: column("limit"),
    varies: sweep.varies,
    strays,
  };
}

function shrink({ distance, downwash }: KeepOut, slack: number): KeepOut {
  const least = distance - slack;
  const radii = downwash?.map((radius) => Math.max(least, radius - slack));
  return { distance: least, downwash: radii as KeepOut["downwash"] };
}

/** Sweep and prune: robots stay sorted along one direction, and only those near in it are paired. */
class PairSweep {
  readonly varies: Separation["varies"];
  private readonly trace: Trace;
  private readonly vehicles: Uint32Array;
  private readonly keepOuts: KeepOut[][];
  /** The furthest that any keep-out reaches. */
  private readonly reach: number;
  private readonly order: Uint32Array;
  private readonly along: Float64Array;

  constructor(mission: Mission, trace: Trace, strays: boolean) {
    const required = mission.requirements.separation?.value;
    this.trace = trace;
    this.vehicles = Uint32Array.from(mission.robots, ({ swarm }) => mission.swarms[swarm].vehicle);
    this.keepOuts = mission.vehicles.map((first) =>
      mission.vehicles.map((second) => {
        const slack = strays ? first.trackingError + second.trackingError : 0;
        return shrink(keepOutOf(first, second, required), slack);
      }),
    );
    const counts = mission.vehicles.map(() => 0);
    for (const vehicle of this.vehicles) counts[vehicle]++;
    const used = this.keepOuts.flatMap((row, a) =>
      row.filter((_, b) => (a === b ? counts[a] > 1 : a < b && counts[a] * counts[b] > 0)),
    );
    this.reach = used.reduce((most, keepOut) => Math.max(most, ...keepOutExtent(keepOut)), 0);
    this.varies = {
      withDirection: used.some(({ downwash }) => downwash),
      withPair: new Set(used.map((keepOut) => JSON.stringify(keepOut))).size > 1,
    };
    this.order = this.vehicles.map((_, robot) => robot);
    this.along = new Float64Array(trace.robots);
  }

  tightestAt(tick: number, heard?: Uint8Array): Tightest {
    const { order, along, vehicles, keepOuts, reach } = this;
    const { robots, poses } = this.trace;
    const base = tick * robots * POSE_SIZE;
    this.sort(base);
    const best = { ratio: Infinity, first: 0, second: 1, distance: 0, limit: 0 };
    // No pair further apart than this is tighter than the best so far.
    let range = Infinity;
    for (let low = 0; low < robots; low++) {
      const first = order[low];
      const a = base + first * POSE_SIZE;
      for (let high = low + 1; high < robots && along[high] - along[low] < range; high++) {
        const second = order[high];
        const b = base + second * POSE_SIZE;
        const dx = poses[a] - poses[b];
        const dy = poses[a + 1] - poses[b + 1];
        const dz = poses[a + 2] - poses[b + 2];
        const squared = dx * dx + dy * dy + dz * dz;
        if (squared >= range * range) continue;
        if (heard && !(heard[tick * robots + first] && heard[tick * robots + second])) continue;
        const distance = Math.sqrt(squared);
        const keepOut = keepOuts[vehicles[first]][vehicles[second]];
        const ratio = keepOutRatio(keepOut, dx, dy, dz);
        if (ratio >= best.ratio) continue;
        best.ratio = ratio;
        best.first = Math.min(first, second);
        best.second = Math.max(first, second);
        best.distance = distance;
        best.limit = ratio > 0 ? distance / ratio : keepOut.distance;
        range = ratio * reach;
      }
    }
    return best;
  }

  /** By insertion, as the order changes little from one tick to the next. */
  private sort(base: number): void {
    const { order, along } = this;
    const { poses } = this.trace;
    for (let index = 0; index < order.length; index++) {
      const robot = order[index];
      const at = base + robot * POSE_SIZE;
      const value = SWEEP[0] * poses[at] + SWEEP[1] * poses[at + 1] + SWEEP[2] * poses[at + 2];
      let place = index;
      for (; place > 0 && along[place - 1] > value; place--) {
        along[place] = along[place - 1];
        order[place] = order[place - 1];
      }
      along[place] = value;
      order[place] = robot;
    }
  }
}
