// What a virtual shell touches: Zamzam's algorithm 5.1, with obstacles and bounds besides.
import { flies, marginOf } from "../../compiler/ir/vehicle.ts";
import type { Bounds } from "../../compiler/ir/world.ts";
import type { Brief } from "../executor/brief.ts";
import { positionOf, velocityOf } from "../executor/driver.ts";
import type { Perception } from "../executor/steering.ts";
import { advance, norm, type Position, scale, subtract } from "../geometry/vector.ts";
import { type Bearing, sidesOf } from "./surroundings.ts";

/** A robot tells the radius of its shell under this topic. */
export const TOPIC = "shell";

export interface Contact {
  /** The unit vector that leads away from it. */
  away: Position;
  velocity: Position;
  /** It has a shell too, and so takes its share of a bounce. */
  yields: boolean;
  robot?: number;
}

/** Seconds for which a robot is taken to have kept the velocity that it last told. */
const LONGEST_GUESS = 1;
const STILL: Position = [0, 0, 0];

export function contactsOf(brief: Brief, perception: Perception, radius: number): Contact[] {
  const { self, chart, now } = perception;
  const here = positionOf(self);
  const isAloft = flies(brief.body.vehicle);
  const contacts: Contact[] = [];
  const touch = (offset: Position, rest: Omit<Contact, "away">): void => {
    const away: Position = isAloft ? offset : [offset[0], offset[1], 0];
    if (norm(away) > 0) contacts.push({ away: scale(away, 1 / norm(away)), ...rest });
  };

  for (const message of perception.neighbours(Infinity)) {
    const { robot, notes, measured } = message;
    const [shell, velocity] = [notes[TOPIC]?.[0], velocityOf(message)];
    const there = advance(positionOf(message), velocity, Math.min(LONGEST_GUESS, now - measured));
    const offset = subtract(here, there);
    if (norm(offset) > radius + (shell ?? marginOf(brief.fleet.vehicleOf(robot)))) continue;
    touch(offset, { velocity, yields: shell !== undefined, robot });
  }
  for (const { away, velocity } of chart.near(here, radius, now)) {
    touch(away, { velocity, yields: false });
  }
  for (const { away, distance } of wallsOf(brief.fleet.bounds, here, isAloft)) {
    if (distance <= radius) touch(away, { velocity: STILL, yields: false });
  }
  return contacts;
}

/** The faces of the bounds, as seen from a point. The floor and the ceiling count only aloft. */
export function wallsOf(bounds: Bounds, point: Position, isAloft: boolean): Bearing[] {
  return sidesOf(bounds, isAloft ? 3 : 2).map((bearingFrom) => bearingFrom(point));
}
