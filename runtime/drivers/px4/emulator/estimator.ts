import { toGeo, toLocal } from "../../../../compiler/ir/geodesy.ts";
import type { GeoOrigin, Vector3 } from "../../../../compiler/ir/world.ts";
import { positionOf } from "../../../executor/driver.ts";
import { add, type Position, subtract } from "../../../geometry/vector.ts";
import { fixError, type Fixes } from "../../sim/chance.ts";
import { project, swapAxes, unproject } from "../protocol/places.ts";

/** Seconds over which the error of a fix wanders, and for which a tracker's pose serves. */
const [WANDER, TRACKED] = [5, 2];

/** Where a vehicle takes itself to be: in the map's frame, and in the frames that it speaks in. */
export class Estimator {
  /** Of its local frame. Under motion capture there is none, and that frame is the room's. */
  origin: GeoOrigin | undefined;
  private readonly body: { pose: Float64Array };
  /** Of the map. */
  private readonly site: GeoOrigin;
  private readonly fixes: Fixes;
  private error: Vector3 = [0, 0, 0];
  private untracked = Infinity;

  constructor(body: { pose: Float64Array }, site: GeoOrigin, fixes: Fixes, origin?: GeoOrigin) {
    [this.body, this.site, this.fixes, this.origin] = [body, site, fixes, origin];
  }

  get isValid(): boolean {
    return this.origin !== undefined || this.untracked < TRACKED;
  }

  get position(): Position {
    return add(positionOf(this.body), this.error);
  }

  get place(): GeoOrigin {
    return this.toPlace(this.position);
  }

  /** North, east and down. */
  get local(): Position {
    return this.origin ? project(this.origin, this.place) : swapAxes(this.position);
  }

  step(seconds: number): void {
    const { noise, random } = this.fixes;
    this.untracked += seconds;
    if (noise === 0 || !this.origin) return;
    const [kept, kick] = [1 - seconds / WANDER, noise * Math.sqrt((2 * seconds) / WANDER)];
    this.error = this.error.map((part) => kept * part + kick * fixError(random)) as Vector3;
  }

  track(local: Position): void {
    if (this.origin) return;
    this.error = subtract(swapAxes(local), positionOf(this.body));
    this.untracked = 0;
  }

  toPlace(position: Position): GeoOrigin {
    return toGeo(this.site, position);
  }

  fromPlace({ latitude, longitude, altitude }: GeoOrigin): Vector3 {
    return toLocal(this.site, latitude, longitude, altitude) as Vector3;
  }

  fromLocal(local: Position): Vector3 {
    return this.origin ? this.fromPlace(unproject(this.origin, local)) : swapAxes(local);
  }
}
