// Unicycles stop to turn, so in lockstep all would stop for each. Here a robot waits only for those
// that the schedule takes over the same ground before it (after Hönig and others, 2016).
import type { Piece } from "../../../compiler/ir/piece.ts";
import { bisect } from "../../geometry/bisect.ts";
import { nearestBetween, nearestOn, type Segment } from "../../geometry/segments.ts";
import { distance, dot, mix, type Position, scale, subtract } from "../../geometry/vector.ts";
import type { Route } from "../../planners/planner.ts";
import type { Rates } from "../../proof/rates.ts";
import { appendPieces, durationOf, INSTANT, standing } from "../../trajectory/pieces.ts";
import { evaluate } from "../../trajectory/polynomial.ts";
import { turnOnTheSpot, unwrap, withYaw } from "../heading/turn.ts";
import { along, type Phase, unitProfile } from "../profile.ts";

/** One robot's part in one step of the schedule. */
interface Move {
  robot: number;
  ends: Segment;
  /** The earliest that it may begin, and the latest that it will have ended. */
  ready: number;
  over: number;
}

/** Moves in a straight line with no stop between. */
interface Run {
  moves: Move[];
  yaw: number;
  start: number;
  /** Over the whole of it, as a distance of 1. */
  profile: Phase[];
  /** It keeps in step with others, so it cannot be lengthened. */
  isBound: boolean;
}

const ROUNDING = 1e-9;
const HALVINGS = 40;

/** `apart` is the least distance between two of the robots, and `yaws` are those that they start with. */
export function loosen(
  routes: readonly Route[],
  apart: number,
  limits: Rates,
  yaws: readonly number[],
): Piece[][] {
  const timetable = new Timetable(routes, apart, limits, yaws);
  for (let frame = 1; frame < routes[0].length; frame++) {
    const moves = routes
      .map((route, robot): Move => ({
        robot,
        ends: [route[frame - 1], route[frame]],
        ready: 0,
        over: 0,
      }))
      .filter(({ ends }) => distance(...ends) > ROUNDING);
    const order = inTurn(moves, apart);
    if (order) for (const move of order) timetable.add([move]);
    else timetable.add(moves);
  }
  return timetable.runs.map((runs, robot) => drive(runs, yaws[robot], limits));
}

/** An order in which the moves can be made one at a time, if there is one. */
function inTurn(moves: readonly Move[], apart: number): Move[] | undefined {
  const isClear = ({ ends }: Move, place: Position): boolean =>
    distance(place, nearestOn(ends, place)) >= apart - ROUNDING;
  const mayLead = (first: Move, second: Move): boolean =>
    isClear(first, second.ends[0]) && isClear(second, first.ends[1]);
  const waits = new Map(
    moves.map((move) => [move, moves.filter((other) => other !== move && !mayLead(move, other))]),
  );
  const order = new Set<Move>();
  while (order.size < moves.length) {
    const before = order.size;
    for (const [move, others] of waits)
      if (others.every((other) => order.has(other))) order.add(move);
    if (order.size === before) return undefined;
  }
  return [...order];
}

class Timetable {
  readonly runs: Run[][];
  private readonly apart: number;
  private readonly limits: Rates;
  private readonly yaws: readonly number[];
  /** The moves so far, by the square that their middles are in. Only those of neighbours can meet. */
  private readonly squares = new Map<string, Move[]>();
  private readonly side: number;

  constructor(routes: readonly Route[], apart: number, limits: Rates, yaws: readonly number[]) {
    [this.runs, this.apart, this.limits, this.yaws] = [routes.map(() => []), apart, limits, yaws];
    this.side = routes.reduce(
      (most, route) =>
        route.reduce(
          (own, point, at) => Math.max(own, apart + distance(point, route[at - 1] ?? point)),
          most,
        ),
      apart,
    );
  }

  /** Several moves are made in step. */
  add(moves: readonly Move[]): void {
    for (const move of moves) move.ready = this.readyFor(move);
    if (moves.length > 1 || !this.lengthen(moves[0])) this.begin(moves);
    for (const move of moves) {
      const key = this.squareOf(move).join();
      if (!this.squares.get(key)?.push(move)) this.squares.set(key, [move]);
    }
  }

  private squareOf({ ends }: Move): number[] {
    return mix(...ends, 0.5)
      .slice(0, 2)
      .map((part) => Math.floor(part / this.side));
  }

  private readyFor(move: Move): number {
    const [column, row] = this.squareOf(move);
    let ready = 0;
    for (let near = 0; near < 9; near++) {
      const others = this.squares.get(
        `${column + (near % 3) - 1},${row + Math.floor(near / 3) - 1}`,
      );
      for (const { robot, ends, over } of others?.toReversed() ?? []) {
        if (robot === move.robot || over <= ready) continue;
        if (distance(...nearestBetween(ends, move.ends)) < this.apart - ROUNDING) ready = over;
      }
    }
    return ready;
  }

  private begin(moves: readonly Move[]): void {
    const profile = this.profileOver(Math.max(...moves.map(({ ends }) => distance(...ends))));
    const turns = moves.map(({ robot, ends, ready }) => {
      const last = this.runs[robot].at(-1);
      const [from, [east, north]] = [last?.yaw ?? this.yaws[robot], subtract(ends[1], ends[0])];
      const yaw = unwrap(Math.atan2(north, east), from);
      const turning = durationOf(
        turnOnTheSpot({ position: ends[0], yaw: from }, yaw, this.limits.turnRate),
      );
      return { yaw, ready: Math.max(ready, (last?.moves.at(-1)!.over ?? 0) + turning) };
    });
    const start = Math.max(...turns.map(({ ready }) => ready));
    moves.forEach((move, at) => {
      move.over = start + durationOf(profile);
      this.runs[move.robot].push({
        moves: [move],
        yaw: turns[at].yaw,
        start,
        profile,
        isBound: moves.length > 1,
      });
    });
  }

  /** A longer run gets everywhere sooner, so it holds up nobody. It must not get anywhere too soon. */
  private lengthen(move: Move): boolean {
    const run = this.runs[move.robot].at(-1);
    if (!run || run.isBound) return false;
    const [from, length] = [run.moves[0].ends[0], distance(run.moves[0].ends[0], move.ends[1])];
    const way = scale(subtract(move.ends[1], move.ends[0]), 1 / distance(...move.ends));
    const isAhead = dot(way, [Math.cos(run.yaw), Math.sin(run.yaw), 0]) > 0;
    if (!isAhead || Math.abs(way[1] * Math.cos(run.yaw) - way[0] * Math.sin(run.yaw)) > ROUNDING)
      return false;
    const [moves, profile] = [[...run.moves, move], this.profileOver(length)];
    const times = moves.map(
      ({ ends }) => run.start + timeAt(profile, distance(from, ends[1]) / length),
    );
    const isInTime = moves.every(
      ({ ready, over }, at) =>
        ready <= (times[at - 1] ?? run.start) &&
        (at === run.moves.length || times[at] <= over + INSTANT),
    );
    if (!isInTime) return false;
    moves.forEach(
      (each, at) =>
        (each.over = at === run.moves.length ? run.start + durationOf(profile) : times[at]),
    );
    Object.assign(run, { moves, profile });
    return true;
  }

  private profileOver(length: number): Phase[] {
    return unitProfile(this.limits.speed / length, this.limits.acceleration / length);
  }
}

function timeAt(profile: readonly Phase[], share: number): number {
  let time = 0;
  for (const { duration, distance: way } of profile) {
    if (evaluate(way, duration) >= share)
      return time + bisect(0, duration, HALVINGS, (at) => evaluate(way, at) < share);
    time += duration;
  }
  return time;
}

function drive(runs: readonly Run[], firstYaw: number, { turnRate }: Rates): Piece[] {
  const pieces: Piece[] = [];
  let [time, facing] = [0, firstYaw];
  for (const { moves, yaw, start, profile } of runs) {
    const [from, to] = [moves[0].ends[0], moves.at(-1)!.ends[1]];
    const turn = turnOnTheSpot({ position: from, yaw: facing }, yaw, turnRate);
    const pause = start - time - durationOf(turn);
    const waiting = pause > INSTANT ? [standing(from, yaw, pause)] : [];
    appendPieces(pieces, [
      ...turn,
      ...waiting,
      ...withYaw(along(profile, from, subtract(to, from)), yaw),
    ]);
    [time, facing] = [start + durationOf(profile), yaw];
  }
  return pieces;
}
