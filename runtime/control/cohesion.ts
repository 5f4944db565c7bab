// The formation term of Mohr's equation 9, and the rotation of her equation 24.
import { type Arguments, argumentOf } from "../../compiler/ir/value.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Brief } from "../executor/brief.ts";
import { shorten, TICK } from "../executor/model.ts";
import { RESPONSE } from "../executor/pursuit.ts";
import type { Perception } from "../executor/steering.ts";
import { add, norm, type Position, scale, subtract } from "../geometry/vector.ts";
import { type Intent, intentOf } from "../seeking/intent.ts";
import { Links } from "./graph.ts";

/** In hertz: that of the thesis, for a search that names no control. */
const GAIN = 5;
/** How many of its own errors a robot keeps, to compare with late messages. */
const HISTORY = 200;

/**
 * The gain for each of some neighbours whose messages are so many seconds old. The thesis's robots
 * change speed at once. With inertia and delay, more than this makes a formation ring.
 */
export function gainOf(given: Arguments, neighbours: number, age = TICK): number {
  const most = 1 / (RESPONSE + 2 * age) / (neighbours + 1);
  return Math.min(argumentOf(given, "gain", "quantity") ?? GAIN, most);
}

export class Cohesion {
  readonly rotation: number;
  private readonly given: Arguments;
  private readonly links: Links;
  private readonly intent: Intent;
  private readonly acceleration: number;
  private readonly history: { time: number; error: Position }[] = [];
  private start: number | undefined;

  constructor(given: Arguments, brief: Brief) {
    this.rotation = argumentOf(given, "rotation", "quantity") ?? 0;
    this.given = given;
    this.links = new Links(given, brief);
    this.intent = intentOf(brief);
    this.acceleration = brief.body.limits.acceleration;
  }

  /** A slot as the formation has turned by now, and the velocity that turning gives it. */
  turn([x, y, z]: Position, now: number): { offset: Vector3; velocity: Vector3 } {
    const { rotation } = this;
    const angle = rotation * (now - (this.start ??= now));
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const offset: Vector3 = [x * cos - y * sin, x * sin + y * cos, z];
    return { offset, velocity: [-rotation * offset[1], rotation * offset[0], 0] };
  }

  /**
   * The velocity that brings a robot's error, from its slot, to those of its neighbours. Each is
   * compared with its own of the same moment, so that a late link does not hold the group back.
   */
  pull(error: Position, perception: Perception): Vector3 {
    const { history } = this;
    const { now } = perception;
    if (history.push({ time: now, error }) > HISTORY) history.shift();
    perception.say("consensus", [...error, now]);
    const heard = this.links.hear("consensus", perception);
    let sum: Vector3 = [0, 0, 0];
    if (heard.length === 0 || this.intent.isAvoiding) return sum;

    let age = 0;
    for (const { note, skew = 0 } of heard) {
      const [[x, y, z], time] = [note, note[3] + skew];
      const own = history.findLast((each) => each.time < time + TICK / 2) ?? history[0];
      sum = add(sum, subtract([x, y, z], own.error));
      age += (now - time) / heard.length;
    }
    const stoppable = Math.sqrt((this.acceleration * norm(sum)) / (heard.length + 1));
    return shorten(scale(sum, gainOf(this.given, heard.length, age)), stoppable);
  }
}
