import { advance, distance, dot, type Position, subtract } from "../geometry/vector.ts";

const ROUNDING = 1e-9;

/** A commanded place, and where a robot that got no later command would come to rest. */
interface Claim {
  time: number;
  place: Position;
  stop: Position;
}

/**
 * Everywhere that a robot may be or may come to rest: the convex hull of the claims that it has made
 * since the last that its telemetry bears out.
 */
export class Trail {
  /** The oldest first. There is always one. */
  private readonly claims: Claim[];

  constructor(start: Position) {
    this.claims = [{ time: -Infinity, place: start, stop: start }];
  }

  get tail(): Position {
    return this.claims[0].place;
  }

  get head(): Position {
    return this.claims[this.claims.length - 1].stop;
  }

  claim(time: number, place: Position, stop: Position): void {
    const last = this.claims[this.claims.length - 1];
    const standsStill = distance(last.place, place) + distance(last.stop, stop) === 0;
    if (!standsStill) this.claims.push({ time, place, stop });
  }

  /** The robot is known to have obeyed until this time. */
  confirm(time: number): void {
    const { claims } = this;
    while (claims.length > 1 && claims[1].time <= time + ROUNDING) claims.shift();
  }

  /** How far the trail goes along a direction. */
  extent(direction: Position): number {
    let most = -Infinity;
    for (const { place, stop } of this.claims) {
      most = Math.max(most, dot(direction, place), dot(direction, stop));
    }
    return most;
  }

  /** The radius of the least ball about a point that holds the trail. */
  spread(centre: Position): number {
    let most = 0;
    for (const { place, stop } of this.claims) {
      most = Math.max(most, distance(centre, place), distance(centre, stop));
    }
    return most;
  }

  passes(point: Position, within: number): boolean {
    return this.claims.some(({ place, stop }) => {
      const way = subtract(stop, place);
      const offset = subtract(point, place);
      const share = Math.min(1, Math.max(0, dot(way, offset) / dot(way, way) || 0));
      return distance(advance(place, way, share), point) <= within;
    });
  }
}
