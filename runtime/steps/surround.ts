import { counted, formatLength, formatLengths } from "../../compiler/ir/format.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import {
  breadthOf,
  chordOf,
  pitchOf,
  placeOf,
  type Ring,
  shortfallsOf,
  turnClear,
} from "../control/springs/ring.ts";
import { Chart } from "../executor/chart.ts";
import { ROUNDING } from "../geometry/free-space.ts";
import { centroid, dot, type Position, subtract } from "../geometry/vector.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import { settle } from "../planning/timeline.ts";
import { matchSlots } from "../planning/travel/assign.ts";
import type { StepPlanner } from "./step.ts";

/** Matching and turning improve each other, from so many first turns and for so many rounds. */
const SEEDS = 6;
const ROUNDS = 4;
/** With more robots than this, the places are so close that one turn is as good as another. */
const CROWD = 100;
/** The room that a place would like beyond its robot's clearance, as a share of that. */
const SPARE = 0.5;

export const surround: StepPlanner = {
  goalsOf(manoeuvre) {
    const { step, stage, robots } = manoeuvre;
    const starts = robots.map((robot) => manoeuvre.positionOf(robot));
    const aloft = starts.filter((_, place) => flies(stage.vehicleOf(robots[place])));
    const level = aloft.length > 0 ? centroid(aloft)[2] : 0;
    const [x, y, z = level] = argumentOf(step.arguments, "target", "point")!;
    const radius = argumentOf(step.arguments, "radius", "quantity")!;
    const ring: Ring = { centre: [x, y, z], radius, count: robots.length };
    const kinds = kindsOf(manoeuvre);
    checkSize(manoeuvre, ring, kinds);

    const ringOf = (robot: number): Ring =>
      flies(stage.vehicleOf(robot)) || aloft.length === 0 ? ring : { ...ring, centre: [x, y, 0] };
    const stride = Math.min(...kinds.map((robot) => stage.clearanceOf(robot)));
    const shortfalls = kinds
      .map((robot) => shortfallsFor(manoeuvre, robot, ringOf(robot), stride))
      .reduce((worst, each) => worst.map((value, turn) => Math.max(value, each[turn])));
    const bearings = match(ring, starts, turnClear(ring, nearestTurn(ring, starts), shortfalls));
    return new Map(
      robots.map((robot, at) => [robot, settle(placeOf(ringOf(robot), bearings[at]))]),
    );
  },
  onlyArrives: true,
  adapts: true,
};

/** One of the step's robots for each of its vehicles. */
function kindsOf({ stage, robots }: Manoeuvre): number[] {
  return [...new Map(robots.map((robot) => [stage.vehicleOf(robot), robot])).values()];
}

function checkSize(manoeuvre: Manoeuvre, ring: Ring, kinds: readonly number[]): void {
  const { stage, robots, step } = manoeuvre;
  let needed = 0;
  for (const first of kinds) {
    for (const second of robots) {
      const isLevel = flies(stage.vehicleOf(first)) === flies(stage.vehicleOf(second));
      if (first === second || !isLevel) continue;
      needed = Math.max(needed, breadthOf(stage.keepOut(first, second)));
    }
  }
  const found = chordOf(ring);
  if (found >= needed - ROUNDING) return;
  const least = (ring.radius * needed) / found;
  const [apart, need] = formatLengths(found, needed);
  // Up to the next centimetre, and a little over, so that the robots can also get to their places.
  const enough = Math.ceil(101 * least) / 100;
  throw manoeuvre.refusal({
    code: "goals-too-close",
    message: `a ring of radius ${formatLength(ring.radius)} puts ${counted(ring.count, "robot")} ${apart} apart, and they need ${need}`,
    span: step.arguments.radius.span ?? step.span,
    hint: `make the radius at least ${formatLength(enough, 6)}, or send fewer robots`,
    details: { found, needed, radius: enough },
  });
}

function shortfallsFor(manoeuvre: Manoeuvre, robot: number, ring: Ring, stride: number): number[] {
  const { stage } = manoeuvre;
  const clearance = stage.clearanceOf(robot);
  const parked = manoeuvre.outsiders(manoeuvre.robots).map((other) => {
    return { position: manoeuvre.positionOf(other), keepOut: stage.keepOut(robot, other) };
  });
  const [chart, region] = [new Chart([stage.standing]), stage.regionOf(robot)];
  return shortfallsOf(ring, { chart, region, clearance, parked }, SPARE * clearance, stride);
}

/** The bearing of each robot's place, on a ring that has one at `turn`. */
function match(ring: Ring, starts: readonly Position[], turn: number): number[] {
  const bearings = starts.map((_, slot) => turn + slot * pitchOf(ring));
  const slots = bearings.map((bearing) => placeOf(ring, bearing));
  return matchSlots(starts, slots, 0).map((slot) => bearings[slot]);
}

/** The turn at which the squares of the robots' ways add up to the least. */
function nearestTurn(ring: Ring, starts: readonly Position[]): number {
  const offsets = starts.map((start) => subtract(start, ring.centre));
  const [seeds, rounds] = ring.count > CROWD ? [1, 1] : [SEEDS, ROUNDS];
  let [best, closest] = [0, -Infinity];
  for (let seed = 0; seed < seeds; seed++) {
    let turn = (seed * pitchOf(ring)) / seeds;
    for (let round = 0; round < rounds; round++) {
      // For one matching, the best turn has a closed form (Procrustes).
      let [along, across] = [0, 0];
      match(ring, starts, turn).forEach((bearing, place) => {
        const [cos, sin] = [Math.cos(bearing), Math.sin(bearing)];
        along += dot(offsets[place], [cos, sin, 0]);
        across += dot(offsets[place], [-sin, cos, 0]);
      });
      turn += Math.atan2(across, along);
      const closeness = Math.hypot(along, across);
      if (closeness > closest + ROUNDING) [best, closest] = [turn, closeness];
    }
  }
  return best;
}
