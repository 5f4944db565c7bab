// Prioritised planning (Erdmann and Lozano-Pérez, 1987): each robot in turn waits or swerves for
// those before it. One that finds no way through goes to the front, and the turns begin again.
import type { Piece } from "../../../compiler/ir/piece.ts";
import type { Parked } from "../../geometry/free-space.ts";
import { Budget } from "../../planners/budget.ts";
import type { Route } from "../../planners/planner.ts";
import { Track } from "../../proof/track.ts";
import { durationOf, standing } from "../../trajectory/pieces.ts";
import { endOf, type Motion } from "../timeline.ts";
import type { Clash, Traffic } from "../traffic.ts";
import { findPrecedences, orderBy } from "./priorities.ts";
import type { Team } from "./team.ts";

/** What one robot has to choose from. */
export interface Request {
  robot: number;
  /** Its best route. */
  route: Route;
  /** Whole motions from where it is, the preferred first. There is at least one. */
  choices: readonly (readonly Piece[])[];
  /** A motion that goes round these places too, if there is one. With `level`, not over or under. */
  swerve?(around: readonly Parked[], budget: Budget, level: boolean): readonly Piece[] | undefined;
  /** A place to go round, so as to miss something. */
  markOf?(clash: Clash): Parked | undefined;
  /** The last resort: a motion that steps aside and lets the traffic by. */
  dodge?(traffic: Traffic, budget: Budget): readonly Piece[] | undefined;
}

/** The robot that found no way through, and what was in it. */
export interface Deadlock {
  robot: number;
  clash: Clash | undefined;
}

/** Taking this many times as long as the slowest robot would alone is not worth improving on. */
export const PROMPT = 1.15;
const MOST_SWERVES = 6;
const MOST_PROMOTIONS = 40;
/** A unit is a comparison of two tracks, or one of a planner's. */
const WORK = 1_500_000;
/** What one swerve or dodge may spend on routes, and what it costs besides. */
const DETOUR_WORK = 100_000;
const DETOUR_OVERHEAD = 1500;

/** With `thorough`, robots that are stuck may also go over, under or aside, which costs more to find. */
export function coordinate(
  team: Team,
  requests: readonly Request[],
  thorough = false,
): Motion[] | Deadlock {
  return new Coordinator(team, requests, thorough).solve();
}

/** The thorough way, if the quick one fails. */
export function coordinateHard(team: Team, requests: readonly Request[]): Motion[] | Deadlock {
  const quick = coordinate(team, requests);
  return Array.isArray(quick) ? quick : coordinate(team, requests, true);
}

/** When the last of the robots would arrive, if each were alone. */
export function soonestEnd({ time }: Team, requests: readonly Request[]): number {
  const soonest = ({ choices }: Request): number => Math.min(...choices.map(durationOf));
  return time + requests.reduce((most, request) => Math.max(most, soonest(request)), 0);
}

interface Placed {
  pieces: readonly Piece[];
  track: Track;
}

class Coordinator {
  private readonly team: Team;
  private readonly requests: readonly Request[];
  private readonly choices: Placed[][];
  private readonly soonest: number;
  private readonly thorough: boolean;
  private left: number;

  constructor(team: Team, requests: readonly Request[], thorough: boolean) {
    this.thorough = thorough;
    this.team = team;
    this.requests = requests;
    this.choices = requests.map(({ robot, choices }) =>
      choices.map((pieces) => this.placed(robot, pieces)),
    );
    this.soonest = soonestEnd(team, requests);
    this.left = WORK + 2 * requests.length ** 2;
  }

  solve(): Motion[] | Deadlock {
    const { team, requests, choices } = this;
    const precedences = findPrecedences(
      requests.map(({ route }) => route),
      team.keepOut,
    );
    const endAlone = (place: number): number => choices[place].at(-1)!.track.end;
    const longestFirst = [...requests.keys()].sort((a, b) => endAlone(b) - endAlone(a));

    const first = this.promote(orderBy(precedences, longestFirst));
    if (!Array.isArray(first) || requests.length < 2) return first;
    if (endOf(first) - team.time <= PROMPT * (this.soonest - team.time)) return first;
    // In a queue for a door, it is the nearest that should go first.
    const second = this.promote(orderBy(precedences, longestFirst.toReversed()));
    return Array.isArray(second) && endOf(second) < endOf(first) ? second : first;
  }

  private promote(initial: readonly number[]): Motion[] | Deadlock {
    const tried = new Set<string>();
    let { linger } = this.team.traffic;
    for (let order = initial, round = 0; ; round++) {
      tried.add(order.join());
      const traffic = this.team.traffic.fork(linger);
      const result = this.takeTurns(order, traffic);
      const hopeless = round >= MOST_PROMOTIONS || this.left <= 0;
      if (Array.isArray(result)) {
        const exposed = this.findExposed(result, traffic);
        if (!exposed || hopeless) return exposed ?? result;
        linger = endOf(result) + 1;
        continue;
      }
      const place = this.requests.findIndex(({ robot }) => robot === result.robot);
      order = [place, ...order.filter((other) => other !== place)];
      if (hopeless || tried.has(order.join())) return result;
    }
  }

  /** A robot that a moving obstacle would hit while it waits for the rest to arrive. */
  private findExposed(motions: readonly Motion[], { movers }: Traffic): Deadlock | undefined {
    const lingering = this.team.traffic.fork(endOf(motions));
    if (lingering.stage.quietFrom <= lingering.time) return undefined;
    for (const mover of movers.slice(lingering.movers.length)) {
      const clash = lingering.findClash(mover);
      if (clash) return { robot: mover.robot, clash };
    }
    return undefined;
  }

  private takeTurns(order: readonly number[], traffic: Traffic): Motion[] | Deadlock {
    const motions: Motion[] = [];
    let target = this.soonest;
    for (const place of order) {
      const { robot } = this.requests[place];
      const found = this.left > 0 ? this.findWay(place, traffic, target) : undefined;
      this.left -= traffic.work;
      traffic.work = 0;
      if (!found) {
        return {
          robot,
          clash: traffic.findClash({ robot, track: this.choices[place][0].track }, true),
        };
      }
      traffic.movers.push({ robot, track: found.track });
      motions.push({ robot, start: found.track.start, pieces: found.pieces });
      target = Math.max(target, found.track.end);
    }
    return motions;
  }

  /** The motion that arrives soonest, or the first that is found to arrive by `target`. */
  private findWay(place: number, traffic: Traffic, target: number): Placed | undefined {
    const request = this.requests[place];
    const { robot } = request;
    let best: Placed | undefined;
    const consider = ({ pieces, track }: Placed): boolean => {
      const delay = traffic.findDelay(
        [{ robot, track }],
        (best?.track.end ?? Infinity) - track.end,
      );
      if (delay !== undefined) best = { pieces, track: track.delayed(delay) };
      return best !== undefined && best.track.end <= target + 1e-6;
    };
    if (this.choices[place].some(consider)) return best;

    const marks: Parked[] = [];
    for (let { track } = this.choices[place].at(-1)!; marks.length < MOST_SWERVES;) {
      const lasting = best ? undefined : traffic.findLastingClash({ robot, track });
      const clash = lasting ?? traffic.findClash({ robot, track }, true);
      const mark = clash && request.markOf?.(clash);
      if (!mark) break;
      const level = best !== undefined || !this.thorough;
      const pieces = this.detour((budget) => request.swerve?.([...marks, mark], budget, level));
      if (!pieces) break;
      marks.push(mark);
      const swerving = this.placed(robot, pieces);
      if (consider(swerving)) break;
      track = swerving.track;
    }
    if (best || !this.thorough) return best;
    const pieces = this.detour((budget) => request.dodge?.(traffic, budget));
    if (pieces) consider(this.placed(robot, pieces));
    return best;
  }

  private detour<Result>(search: (budget: Budget) => Result): Result {
    const budget = new Budget(DETOUR_WORK);
    const result = search(budget);
    this.left -= DETOUR_OVERHEAD + DETOUR_WORK - budget.left;
    return result;
  }

  private placed(robot: number, pieces: readonly Piece[]): Placed {
    const { manoeuvre, time } = this.team;
    const held = pieces.length > 0 ? pieces : [standing(manoeuvre.positionOf(robot), 0, 0)];
    return { pieces, track: new Track(held, time) };
  }
}
