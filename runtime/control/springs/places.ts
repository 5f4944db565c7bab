// Two nearest neighbours do not make a ring uniform. So each robot ranks all that it hears by their
// bearings from the target, and takes the place of its rank on the uniform ring nearest to them all.
import type { Brief } from "../../executor/brief.ts";
import type { Chart } from "../../executor/chart.ts";
import { positionOf } from "../../executor/driver.ts";
import { TICK } from "../../executor/model.ts";
import type { Message, Perception } from "../../executor/steering.ts";
import { norm, type Position, subtract } from "../../geometry/vector.ts";
import { flat } from "./mass.ts";
import { directionOf, TOPIC } from "./mates.ts";
import { pitchOf, type Ring, shortfallsOf, turnClear } from "./ring.ts";

export interface Place {
  bearing: number;
  /** The robots that are next round the ring, one each way. */
  beside: Message[];
}

/** The room that a place would like beyond its robot's clearance, as a share of that. */
const SPARE = 1.5;
/** Seconds between surveys of the ring. */
const SURVEY = 0.5;

export class Places {
  private readonly brief: Brief;
  private readonly stride: number;
  /** This robot's own bearings, back to the time of the others' latest news. */
  private readonly past: { time: number; bearing: number }[] = [];
  /** What this robot knows to be in the ring's way. Empty if nothing is. */
  private shortfalls: readonly number[] = [];
  private surveyed: { time: number; chart?: Chart; key?: string } = { time: -Infinity };

  constructor(brief: Brief) {
    this.brief = brief;
    this.stride = Math.min(...brief.team.map((robot) => brief.fleet.clearanceOf(robot)));
  }

  find(perception: Perception, ring: Ring, mates: Message[], strangers: Message[]): Place {
    const { robot } = this.brief;
    const ranked: { robot: number; bearing: number; message?: Message }[] = mates.map((message) => {
      return { robot: message.robot, bearing: bearingOf(ring, message.pose), message };
    });
    ranked.push({ robot, bearing: this.recall(perception, ring, mates) });
    ranked.sort((a, b) => a.bearing - b.bearing || a.robot - b.robot);
    const rank = ranked.findIndex((each) => each.robot === robot);
    const mean = ranked.reduce((sum, { bearing }) => sum + bearing, 0) / ring.count;
    const nearest = mean + (rank - (ring.count - 1) / 2) * pitchOf(ring);

    this.survey(perception, ring, strangers);
    perception.say(TOPIC, this.shortfalls);
    const shortfalls = worstOf([this.shortfalls, ...mates.map(({ notes }) => notes[TOPIC] ?? [])]);
    const sides = new Set([rank - 1, (rank + 1) % ring.count].map((at) => ranked.at(at)!.message));
    return {
      bearing: shortfalls.length > 0 ? turnClear(ring, nearest, shortfalls) : nearest,
      beside: [...sides].filter((each) => each !== undefined),
    };
  }

  /** Its own bearing, as old as the others' are, so that all rank the same picture. */
  private recall({ self, now }: Perception, ring: Ring, mates: readonly Message[]): number {
    const { past } = this;
    past.push({ time: now, bearing: bearingOf(ring, self.pose) });
    const latest = mates.length > 0 ? Math.max(...mates.map(({ measured }) => measured)) : now;
    while (past.length > 1 && past[0].time < latest - TICK / 2) past.shift();
    return past[0].bearing;
  }

  private survey({ chart, now }: Perception, ring: Ring, strangers: readonly Message[]): void {
    if (now < this.surveyed.time + SURVEY) return;
    const { fleet, robot } = this.brief;
    const parked = strangers
      .filter(({ velocity }) => norm(flat(velocity)) === 0)
      .map((each) => ({ position: positionOf(each), keepOut: fleet.keepOut(robot, each.robot) }));
    const key = JSON.stringify([ring.count, parked]);
    const isKnown = chart === this.surveyed.chart && key === this.surveyed.key;
    this.surveyed = { time: now, chart, key };
    if (isKnown) return;
    const [region, clearance] = [fleet.regionOf(robot), fleet.clearanceOf(robot)];
    const hindrances = { chart, region, clearance, parked };
    const shortfalls = shortfallsOf(ring, hindrances, SPARE * clearance, this.stride);
    this.shortfalls = shortfalls.some((each) => each > 0) ? shortfalls : [];
  }
}

/** The unit vector from a ring's centre to a point. */
export function outwardOf({ centre }: Ring, point: ArrayLike<number>): Position {
  return directionOf(subtract(flat(point), flat(centre)));
}

function bearingOf(ring: Ring, point: ArrayLike<number>): number {
  const [x, y] = outwardOf(ring, point);
  return Math.atan2(y, x);
}

/** Lists of another length are from a robot that still counts one that has dropped out. */
function worstOf(lists: readonly (readonly number[])[]): readonly number[] {
  return lists.reduce((worst, each) => {
    if (worst.length === 0) return each;
    if (each.length !== worst.length) return worst;
    return worst.map((value, turn) => Math.max(value, each[turn]));
  });
}
