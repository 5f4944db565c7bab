// Springs on `surround`: a mesh that is drawn to a circle, and relaxes into a ring (Zamzam, 3.2).
import { argumentOf, type Arguments } from "../../../compiler/ir/value.ts";
import type { Brief } from "../../executor/brief.ts";
import { positionOf, type Setpoint } from "../../executor/driver.ts";
import { clamp } from "../../executor/model.ts";
import type { Message, Perception, Strategy } from "../../executor/steering.ts";
import { distance, norm, type Position, subtract, wrapAngle } from "../../geometry/vector.ts";
import { unwrap } from "../../smoothing/heading/turn.ts";
import { Drive } from "./drive.ts";
import { flat, type Gains, leftOf, Mass } from "./mass.ts";
import { directionOf, Mates, nearestTwo } from "./mates.ts";
import { outwardOf, Places } from "./places.ts";
import { breadthOf, chordOf, placeOf, type Ring } from "./ring.ts";

/** The thesis's d_R, d_break, k_R', gamma and 1 / alpha. */
interface Shape {
  spacing: number;
  breakRadius: number;
  ringStiffness: number;
  relaxAt: number;
  relaxOver: number;
}

/** The default spacing, in keep-outs. */
const SPACING = 3;
/** Seconds for which the mesh may keep a robot from coming nearer, before the robot leaves it. */
const PATIENCE = 2;
/** A robot is in place within this share of the radius and of the gap, whichever is less. */
const TOLERANCE = 0.01;
/** Radians: how far round the ring a robot looks for obstacles, and how well it must face. */
const LOOK = 0.5;
const AIM = 0.01;

export class RingSprings implements Strategy {
  private readonly brief: Brief;
  private readonly gains: Gains;
  private readonly shape: Shape;
  private readonly circle: Omit<Ring, "count">;
  private readonly mates: Mates;
  private readonly places: Places;
  private readonly drive: Drive;
  private hasJoined = false;
  private nearest = { range: Infinity, time: 0 };
  private isPlaced = false;
  private done = false;

  constructor(brief: Brief, gains: Gains, given: Arguments) {
    const { options, goals, place, fleet, team, robot } = brief;
    const [x, y] = argumentOf(options, "target", "point")!;
    const radius = argumentOf(options, "radius", "quantity")!;
    const read = (name: string): number | undefined => argumentOf(given, name, "quantity");
    const widest = Math.max(...team.map((other) => breadthOf(fleet.keepOut(robot, other))));
    const spacing = read("spacing") ?? SPACING * widest;
    this.shape = {
      spacing,
      breakRadius: read("break_radius") ?? radius + spacing,
      ringStiffness: read("ring_stiffness")!,
      relaxAt: read("relax_at") ?? spacing / 2,
      relaxOver: read("relax_over") ?? spacing / 4,
    };
    this.circle = { centre: [x, y, goals[place][2]], radius };
    this.brief = brief;
    this.gains = gains;
    this.mates = new Mates(brief);
    this.places = new Places(brief);
    this.drive = new Drive(brief, gains);
  }

  isDone(): boolean {
    return this.done;
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { gains, drive, shape } = this;
    const { mates, strangers } = this.mates.listen(perception);
    const ring = { ...this.circle, count: mates.length + 1 };
    const here = flat(perception.self.pose);
    const [range, outward] = [distance(here, flat(ring.centre)), outwardOf(ring, here)];
    const own = Math.atan2(outward[1], outward[0]);
    const { bearing, beside } = this.places.find(perception, ring, mates, strangers);
    this.hasJoined ||= range <= shape.breakRadius || this.isKeptOut(range, perception.now);
    const turn = this.hasJoined ? wrapAngle(bearing - own) : 0;
    const goal = placeOf(ring, bearing);
    const detour = drive.wayfinder.detour(perception, goal, placeOf(ring, own + clamp(turn, LOOK)));

    const mass = new Mass(gains.friction);
    if (detour) {
      mass.anchor(directionOf(subtract(flat(detour.corner), here)), detour.length, gains.goal);
    } else {
      mass.tie(outward, ring.radius - range, gains.goal);
      if (this.hasJoined) mass.tie(leftOf(outward), range * turn, gains.goal);
      this.mesh(mass, here, range, ring, this.hasJoined ? beside : nearestTwo(mates, here));
    }
    drive.steer(setpoint, perception, mass, goal, detour);
    this.settle(setpoint, perception, ring, goal, beside);
  }

  /** (3.3), with the rest length of (3.5) on the ring and the stiffness of (3.6). */
  private mesh(mass: Mass, here: Position, range: number, ring: Ring, bonded: Message[]): void {
    const { spacing, breakRadius, ringStiffness, relaxAt, relaxOver } = this.shape;
    const { stiffness, damping } = this.gains.mesh;
    const taut = 1 / (1 + Math.exp((breakRadius + relaxAt - range) / relaxOver));
    const bond = { stiffness: ringStiffness + taut * (stiffness - ringStiffness), damping };
    const chord = chordOf(ring);
    for (const { robot, pose, velocity } of bonded) {
      const offset = subtract(flat(pose), here);
      // A neighbour on the ring may still be far off, and must not drag this robot from it.
      const stretch = this.hasJoined
        ? clamp(norm(offset) - chord, chord / 2)
        : norm(offset) - spacing;
      mass.tie(directionOf(offset, robot - this.brief.robot), stretch, bond, velocity);
    }
  }

  private isKeptOut(range: number, now: number): boolean {
    if (range < this.nearest.range - this.brief.body.vehicle.radius)
      this.nearest = { range, time: now };
    return now > this.nearest.time + PATIENCE;
  }

  /** Judges whether the robot is in its place, and which way it is to face. */
  private settle(
    setpoint: Setpoint,
    perception: Perception,
    ring: Ring,
    goal: Position,
    beside: readonly Message[],
  ): void {
    const { self } = perception;
    const { options, body } = this.brief;
    const [here, chord] = [positionOf(self), chordOf(ring)];
    const tolerance = TOLERANCE * (ring.count > 1 ? Math.min(ring.radius, chord) : ring.radius);
    const offset = distance(flat(here), flat(goal));
    this.isPlaced = offset <= (this.isPlaced ? 1.5 : 1) * tolerance;

    const face = argumentOf(options, "face", "point");
    const yaw = face
      ? Math.atan2(face[1] - here[1], face[0] - here[0])
      : argumentOf(options, "face", "quantity");
    setpoint.pose[3] = unwrap(yaw ?? self.pose[3], self.pose[3]);
    if (!this.isPlaced) this.drive.head(setpoint, perception);
    else if (body.vehicle.model === "unicycle") setpoint.velocity.fill(0);

    const isEven = ({ pose }: Message): boolean =>
      Math.abs(distance(flat(pose), flat(here)) - chord) <= 3 * TOLERANCE * chord;
    const braking = norm(flat(self.velocity)) ** 2 / body.limits.acceleration;
    this.done =
      this.isPlaced &&
      braking <= tolerance / 4 &&
      Math.abs(here[2] - goal[2]) <= body.vehicle.radius / 2 &&
      Math.abs(setpoint.pose[3] - self.pose[3]) <= AIM &&
      beside.every(isEven);
  }
}
