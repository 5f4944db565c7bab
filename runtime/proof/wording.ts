import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import {
  formatLength,
  formatLengths,
  formatNumber,
  formatPoint,
  formatTime,
} from "../../compiler/ir/format.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import type { Obstacle, Vector3 } from "../../compiler/ir/world.ts";
import { moves } from "../geometry/solids.ts";
import { positionAt } from "../trajectory/pieces.ts";
import { CODE_OF_RULE } from "./codes.ts";
import type { Breach, Rule } from "./findings.ts";
import { pieceAt, type Subject } from "./subject.ts";

export const DEGREES = 180 / Math.PI;

/** What the messages need to know of a flight. */
export interface Scene {
  subjects: readonly Subject[];
  obstacles: readonly Obstacle[];
}

/** Two quantities, with as many figures as it takes to tell them apart. */
export function formatApart(first: number, second: number, unit: string): [string, string] {
  let figures = 3;
  while (figures < 10 && formatNumber(first, figures) === formatNumber(second, figures)) figures++;
  return [`${formatNumber(first, figures)} ${unit}`, `${formatNumber(second, figures)} ${unit}`];
}

/** To three figures, and never less, so that a hint's value does what it promises. */
export function roundUp(value: number): number {
  const near = Number(value.toPrecision(3));
  return near >= value * (1 - 1e-9)
    ? near
    : Number((near + 10 ** (Math.floor(Math.log10(value)) - 2)).toPrecision(3));
}

export function roundDown(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return Math.floor(value / unit + 1e-9) * unit;
}

export function placeOf(subject: Subject, time: number): Vector3 {
  const index = pieceAt(subject, time);
  const piece = subject.pieces[index];
  return positionAt(piece, Math.min(time - subject.track.endOf(index), piece.duration));
}

/** A breach as an error, but for its hint. `others` counts the robots or pairs with the same fault. */
export function diagnose(breach: Breach, scene: Scene, span: Span, others: number): Diagnostic {
  const { rule, robots, time, found, limit, undecided } = breach;
  const obstacle = breach.obstacle === undefined ? undefined : scene.obstacles[breach.obstacle];
  const noun = robots.length > 1 ? "pair" : "robot";
  const more = others > 0 ? ` (and ${others} more ${noun}${others > 1 ? "s" : ""})` : "";
  const problem = state(breach, scene, obstacle);
  return {
    code: undecided ? "undecided" : CODE_OF_RULE[rule],
    severity: "error",
    message: `${undecided ? "too close to the limit to prove: " : ""}${problem}${more}`,
    span,
    ...(obstacle && { related: [{ span: obstacle.span, message: "the obstacle is here" }] }),
    details: {
      time,
      robots: robots.map((robot) => scene.subjects[robot].name),
      position: placeOf(scene.subjects[robots[0]], time),
      ...(Number.isFinite(found) && { found: rule === "clearance" ? Math.max(0, found) : found }),
      limit,
      ...(others > 0 && { others }),
    },
  };
}

const RATE_WORDS: Partial<Record<Rule, [verb: string, unit: string, factor: number]>> = {
  speed: ["moves", "m/s", 1],
  stepSpeed: ["moves", "m/s", 1],
  climb: ["climbs", "m/s", 1],
  descent: ["descends", "m/s", 1],
  acceleration: ["accelerates", "m/s^2", 1],
  turnRate: ["turns", "deg/s", DEGREES],
  slip: ["slides sideways", "m/s", 1],
};

/** A rate and its limit, in the unit that a mission would give them in. */
export function formatRates(rule: Rule, found: number, limit: number): [string, string] {
  const [, unit, factor] = RATE_WORDS[rule]!;
  return formatApart(found * factor, limit * factor, unit);
}

function state(breach: Breach, { subjects }: Scene, obstacle: Obstacle | undefined): string {
  const { rule, robots, time, found, limit, side } = breach;
  const { name, vehicle } = subjects[robots[0]];
  const who = robots.map((robot) => subjects[robot].name).join(" and ");
  const at = `at ${formatTime(time)}`;
  const place = placeOf(subjects[robots[0]], time);
  const [distance, needed] = formatLengths(found, limit);
  const words = RATE_WORDS[rule];
  if (words) {
    const [verb] = words;
    const [rate, most] = formatRates(rule, found, limit);
    const whose = rule === "stepSpeed" ? "the step's limit" : `the limit of \`${vehicle.name}\``;
    return `${name} ${verb} at ${rate} ${at}, and ${whose} is ${most}`;
  }

  switch (rule) {
    case "separation":
      return `${who} are ${distance} apart ${at}, and need ${needed}`;
    case "downwash": {
      const other = placeOf(subjects[robots[1]], time);
      const apart = Math.hypot(...place.map((value, axis) => value - other[axis]));
      const [lower, upper] = place[2] < other[2] ? robots : robots.toReversed();
      const [has, needs] = formatLengths(apart, apart / found);
      return `${subjects[lower].name} is in the downwash of ${subjects[upper].name} ${at}: they are ${has} apart, and need ${needs} in that direction`;
    }
    case "clearance": {
      const what = nameOf(obstacle!);
      const where = `${at}, at ${formatPoint(place)}`;
      return found > 0
        ? `the centre of ${name} is ${distance} from ${what} ${where}, and needs ${needed}`
        : `${name} is inside ${what} ${where}, and its centre needs to be ${needed} away`;
    }
    case "bounds": {
      const edge = side === "top" ? "the map's ceiling" : `the map's ${side} edge`;
      return found >= 0
        ? `the centre of ${name} is ${distance} from ${edge} ${at}, and needs ${needed}`
        : `${name} is ${formatLength(-found)} beyond ${edge} ${at}, and its centre needs to be ${formatLength(limit)} inside`;
    }
    case "belowFloor":
      return `${name} is ${formatLength(-found)} below the floor ${at}`;
    case "aboveFloor":
      return `${name} is ${formatLength(-found)} above the floor ${at}, and \`${vehicle.name}\` cannot fly`;
    case "lowFlight":
      return `${name} ${breach.lingers ? "hovers or turns back" : "flies sideways"} at a height of ${distance} ${at}, and needs ${needed} for that`;
    case "battery": {
      const [spent, lasts] = formatApart(found, limit, "s");
      return `${name} ${flies(vehicle) ? "flies" : "runs"} for ${spent}, and its battery reaches the failsafe after ${lasts}`;
    }
    case "positionJump":
      return `${name} jumps by ${formatLength(found)} ${at}`;
    case "velocityJump":
      return `the velocity of ${name} jumps by ${formatNumber(found)} m/s ${at}`;
    case "yawJump":
      return `the yaw of ${name} jumps by ${formatNumber(found * DEGREES)} deg ${at}`;
    case "startPosition":
      return `${name} begins ${formatLength(found)} from its start`;
    case "startHeading":
      return `${name} begins ${formatNumber(found * DEGREES)} deg off its heading`;
    case "movingStart":
      return `${name} is already moving at ${formatNumber(found)} m/s when it begins`;
    case "movingEnd":
      return `${name} is still moving at ${formatNumber(found)} m/s when it ends, ${at}`;
    default:
      return `${name} moves at ${formatNumber(found)} m/s ${at}, when the plan's legs give it no step`;
  }
}

function nameOf(obstacle: Obstacle): string {
  const { shape, hidden } = obstacle;
  const kind = shape.kind === "grid" ? "blocked cell" : shape.kind;
  return `a ${hidden ? "hidden " : ""}${moves(obstacle) ? "moving " : ""}${kind}`;
}
