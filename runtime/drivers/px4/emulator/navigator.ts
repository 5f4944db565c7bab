// The automatic modes. Each is a routine that gives the aim for one step after another.
import { DEGREE } from "../../../../compiler/ir/geodesy.ts";
import {
  advance,
  distance,
  mix,
  type Position,
  scale,
  subtract,
} from "../../../geometry/vector.ts";
import type { Item } from "../protocol/items.ts";
import { COMMAND, FRAME } from "../protocol/numbers.ts";
import { fromWire, swapYaw } from "../protocol/places.ts";
import { type Aim, type Airframe, aimAt } from "./airframe.ts";
import type { Estimator } from "./estimator.ts";
import type { Parameters } from "./parameters.ts";

/** It is resumed with the seconds that have passed. */
export type Manoeuvre = Generator<Aim, void, number>;

/** Metres a second squared, across the ground and in a climb from it. */
const [ACCELERATION, TAKEOFF_SPEED] = [1.5, 1.5];
/** Metres of height within which a waypoint is reached. */
const HEIGHT_ACCEPTANCE = 0.8;
/** Metres a second at which a vehicle in a pilot's mode comes down when there is no pilot. */
const SINKING = 0.6;

export interface Craft {
  airframe: Airframe;
  estimator: Estimator;
  parameters: Parameters;
  say(text: string): void;
}

export class Navigator {
  /** Where it was armed. */
  home: Position;
  /** What it is doing, if that is one of these. */
  phase: "takingOff" | "landing" | undefined;
  /** The mission's item that is being flown, and the last that was reached. */
  current = 0;
  reached: number | undefined;
  photographs = 0;
  private readonly craft: Craft;

  constructor(craft: Craft) {
    this.craft = craft;
    this.home = craft.estimator.position;
  }

  locate({ x, y, z, frame }: Item): Position {
    const place = fromWire({ latitude: x, longitude: y, altitude: 1000 * z });
    const [east, north, up] = this.craft.estimator.fromPlace(place);
    return [east, north, frame === FRAME.aboveHomeInteger ? this.home[2] + z : up];
  }

  *hold(place = this.stoppingPlace): Manoeuvre {
    while (this.craft.airframe.isLanded) yield aimAt([NaN, NaN, NaN]);
    for (;;) yield aimAt(place);
  }

  *sink(): Manoeuvre {
    yield* this.descend(this.stoppingPlace, SINKING);
  }

  /** To a height in the map, or with NaN to the default. One that is below it is never flown. */
  *takeOff(height: number): Manoeuvre {
    const { estimator, parameters } = this.craft;
    const [x, y, z] = estimator.position;
    const { MIS_TAKEOFF_ALT: rise } = parameters;
    if (Number.isNaN(height)) this.craft.say(`Using default takeoff altitude: ${rise} m\t`);
    if (height <= z) yield* this.hold();
    this.phase = "takingOff";
    yield* this.travel([x, y, Number.isNaN(height) ? z + rise : height], TAKEOFF_SPEED);
    this.phase = undefined;
  }

  *land(place = this.stoppingPlace): Manoeuvre {
    this.phase = "landing";
    yield* this.descend(place, this.craft.parameters.MPC_LAND_SPEED);
  }

  *returnHome(): Manoeuvre {
    const { RTL_RETURN_ALT, MPC_XY_CRUISE } = this.craft.parameters;
    const [[x, y, z], [east, north, up]] = [this.stoppingPlace, this.home];
    const height = Math.max(z, up + RTL_RETURN_ALT);
    yield* this.travel([x, y, height], MPC_XY_CRUISE);
    yield* this.travel([east, north, height], MPC_XY_CRUISE);
    yield* this.land(this.home);
  }

  *fly(items: readonly Item[]): Manoeuvre {
    const { craft } = this;
    let speed = craft.parameters.MPC_XY_CRUISE;
    // One that was broken off goes on from there, even after a landing.
    const first = this.current < items.length - 1 ? this.current : 0;
    craft.say("Executing Mission\t");
    for (const [at, item] of items.entries()) {
      const { command, param1, param2, param4 } = item;
      if (command === COMMAND.changeSpeed && param2 > 0) speed = param2;
      if (at < first) continue;
      this.current = at;
      if (command === COMMAND.triggerCamera) this.photographs++;
      if (command === COMMAND.returnToLaunch) yield* this.returnHome();
      if (item.frame === FRAME.none) continue;
      const [place, yaw] = [this.locate(item), swapYaw(param4 * DEGREE)];
      if (command === COMMAND.takeoff) {
        craft.say(`Climb to ${(place[2] - this.home[2]).toFixed(1)} meters above home\t`);
        yield* this.takeOff(place[2]);
      }
      const height = command === COMMAND.land ? craft.estimator.position[2] : place[2];
      yield* this.travel([place[0], place[1], height], speed, yaw);
      if (command === COMMAND.waypoint)
        for (let left = param1; left > 0;) left -= yield aimAt(place, undefined, yaw);
      this.reached = at;
      if (command === COMMAND.land) yield* this.land(place);
    }
    craft.say(`Mission finished, ${craft.airframe.isLanded ? "landed" : "loitering"}\t`);
  }

  private get stoppingPlace(): Position {
    const { airframe, estimator } = this.craft;
    const speed = Math.hypot(...airframe.velocity);
    return advance(estimator.position, airframe.velocity, speed / (2 * ACCELERATION));
  }

  private *descend([x, y]: Position, speed: number): Manoeuvre {
    while (!this.craft.airframe.isLanded) yield aimAt([x, y, NaN], [0, 0, -speed]);
  }

  /** In a straight line, from rest to rest. */
  private *travel(to: Position, cruise: number, yaw = NaN): Manoeuvre {
    const { airframe, estimator, parameters } = this.craft;
    const from = estimator.position;
    const length = distance(from, to);
    const way = scale(subtract(to, from), 1 / (length || 1));
    const upright = way[2] > 0 ? parameters.MPC_Z_VEL_MAX_UP : parameters.MPC_Z_VEL_MAX_DN;
    const top = Math.min(cruise, upright / Math.abs(way[2]));
    while (airframe.isLanded) yield aimAt(to);
    for (let [done, speed] = [0, 0]; done < length;) {
      const seconds = yield aimAt(mix(from, to, done / length), scale(way, speed), yaw);
      const braking = Math.sqrt(2 * ACCELERATION * (length - done));
      speed = Math.min(top, speed + ACCELERATION * seconds, braking);
      done += speed * seconds;
    }
    while (distance(estimator.position, to) > HEIGHT_ACCEPTANCE) yield aimAt(to, undefined, yaw);
  }
}
