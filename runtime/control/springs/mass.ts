// Zamzam's virtual mass (3.1): one kilogram in the horizontal plane, with drag, springs and dampers.
import { argumentOf, type Arguments } from "../../../compiler/ir/value.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import { RESPONSE } from "../../executor/pursuit.ts";
import { advance, dot, type Position } from "../../geometry/vector.ts";

/** A spring and a damper side by side. */
export interface Bond {
  stiffness: number;
  damping: number;
}

export interface Gains {
  /** Between robots: k_R and c_R. */
  mesh: Bond;
  /** To the goal: k_G and c_G. */
  goal: Bond;
  friction: number;
  scan: boolean;
}

export const STILL: Position = [0, 0, 0];

export function gainsOf(given: Arguments): Gains {
  const read = (name: string): number => argumentOf(given, name, "quantity")!;
  return {
    mesh: { stiffness: read("stiffness"), damping: read("damping") },
    goal: { stiffness: read("goal_stiffness"), damping: read("goal_damping") },
    friction: read("friction"),
    scan: argumentOf(given, "scan", "boolean")!,
  };
}

/** The part of a vector that lies in the horizontal plane. */
export function flat(vector: ArrayLike<number>): Vector3 {
  return [vector[0], vector[1], 0];
}

/** A quarter turn anticlockwise. */
export function leftOf([x, y]: Position): Vector3 {
  return [-y, x, 0];
}

/** The forces on a mass at one instant. */
export class Mass {
  /** The springs' sum. */
  pull: Vector3 = [0, 0, 0];
  /** What the dampers would give if the mass stood still. */
  private drag: Vector3 = [0, 0, 0];
  /** The symmetric matrix by which the dampers resist its velocity. */
  private xx: number;
  private xy = 0;
  private yy: number;

  constructor(friction: number) {
    this.xx = this.yy = friction;
  }

  /** (3.3) and (3.4). `towards` is a unit vector to the other end, which moves at `velocity`. */
  tie(towards: Position, stretch: number, bond: Bond, velocity: ArrayLike<number> = STILL): void {
    const [[x, y], { stiffness, damping }] = [towards, bond];
    this.pull = advance(this.pull, towards, stiffness * stretch);
    this.drag = advance(this.drag, towards, damping * dot(velocity, towards));
    // A spring slackens as the mass gives way to it.
    const resistance = damping + RESPONSE * stiffness;
    this.xx += resistance * x * x;
    this.xy += resistance * x * y;
    this.yy += resistance * y * y;
  }

  /** A bond of no length, which damps in every direction. */
  anchor(towards: Position, stretch: number, bond: Bond): void {
    this.tie(towards, stretch, bond);
    this.tie(leftOf(towards), 0, bond);
  }

  /**
   * The velocity that the mass comes to in the time that a robot takes to respond. The step is
   * implicit, so that no gains are too stiff for the rate of the ticks.
   */
  velocityAfter(velocity: Position): Vector3 {
    const [x, y] = advance(advance(velocity, this.pull, RESPONSE), this.drag, RESPONSE);
    const [xx, xy, yy] = [1 + RESPONSE * this.xx, RESPONSE * this.xy, 1 + RESPONSE * this.yy];
    const determinant = xx * yy - xy * xy;
    return [(yy * x - xy * y) / determinant, (xx * y - xy * x) / determinant, 0];
  }
}
