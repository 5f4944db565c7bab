// Takes one robot to a place that may shift, by the shortest way round what it has sensed so far.
// Ground that it has not seen is taken to be free, so it learns its way out of any hollow.
import { NOWHERE } from "../../compiler/ir/diagnostic.ts";
import { keepOutExtent } from "../../compiler/ir/vehicle.ts";
import type { Bounds, Obstacle, Vector3 } from "../../compiler/ir/world.ts";
import { Listener } from "../control/graph.ts";
import type { Brief } from "../executor/brief.ts";
import type { Chart } from "../executor/chart.ts";
import { positionOf, velocityOf } from "../executor/driver.ts";
import type { Perception } from "../executor/steering.ts";
import { FreeSpace } from "../geometry/free-space.ts";
import { moves, Solids } from "../geometry/solids.ts";
import { advance, distance, dot, mix, norm, type Position, subtract } from "../geometry/vector.ts";
import { Budget } from "../planners/budget.ts";
import { shortest } from "../planners/route/shortest.ts";
import { reachOf } from "../sensing/senses.ts";

/** What a way keeps from obstacles, in clearances: if it can, and if it must. */
const BERTHS = [2.5, 1.6, 1.1];
/** Range finders show only the near side of a thing, so a robot that has no more starts wider. */
const BLINKERED_BERTH = 4;
/** Seconds between looks at the chart, and between tries where there is no way. */
const LOOK = 0.3;
const RETRY = 2;
const WORK = 300_000;
/** A robot that gets nowhere for so many seconds takes its way to be barred, for so many more. */
const STUCK = 4;
const BARRED = 20;
const MOST_NUDGES = 12;

/** An upright cylinder that is on no chart: x, y and radius. */
type Post = [number, number, number];

export class Navigator {
  /** From the last corner that was passed. It is empty where there is no way. */
  private route: Position[] = [];
  private plannedFor: Position | undefined;
  private space: FreeSpace | undefined;
  private basis: { chart?: Chart; posts?: string } = {};
  private bars: { post: Post; until: number }[] = [];
  private halted: { place: Position; since: number } | undefined;
  private nextLook = -Infinity;
  private solids = new Solids([]);
  private readonly listener = new Listener();
  private readonly brief: Brief;
  private readonly height: number | undefined;
  private readonly clearance: number;

  /** With a `height`, the robot keeps to that level. */
  constructor(brief: Brief, height: number | undefined) {
    this.brief = brief;
    this.height = height;
    this.clearance = brief.fleet.clearanceOf(brief.robot);
  }

  /** The way bends round something. */
  get isDetour(): boolean {
    return this.route.length > 2;
  }

  /** The robot has met something that it sees only along a few rays. */
  get isBlinkered(): boolean {
    return reachOf(this.brief.body.vehicle) === 0 && (this.basis.chart?.sensed.length ?? 0) > 0;
  }

  /** The free place that is nearest to the goal, if there is a way to it. */
  get end(): Position | undefined {
    return this.route.at(-1);
  }

  /** Keeps the way up to date, and gives the point on it that is some distance ahead. */
  lead(perception: Perception, goal: Position, ahead: number): Position | undefined {
    const { now } = perception;
    const here = positionOf(perception.self);
    if (now >= this.nextLook) {
      this.watch(here, now, ahead);
      this.survey(perception);
      if (!this.mend(here, goal, ahead)) this.plan(here, goal);
      if (this.route.length === 0) this.bars = [];
      this.nextLook = now + (this.route.length > 0 ? LOOK : RETRY);
    }
    return this.route.length > 0 ? this.along(here, ahead) : undefined;
  }

  /** The guard may refuse a gap that the chart allows, and another robot may stand in it. */
  private watch(here: Position, now: number, ahead: number): void {
    const { end, halted, clearance } = this;
    this.bars = this.bars.filter(({ until }) => until > now);
    const isOnItsWay = end && distance(here, end) > 4 * clearance;
    if (halted && isOnItsWay && distance(here, halted.place) < clearance) {
      if (now - halted.since < STUCK) return;
      const lead = this.along(here, ahead);
      const [x, y] = mix(here, lead, (2.2 * clearance) / (distance(here, lead) || 1));
      this.bars.push({ post: [x, y, clearance], until: now + BARRED });
    }
    this.halted = { place: here, since: now };
  }

  private survey(perception: Perception): void {
    const { chart, self, now } = perception;
    const posts = [...this.bars.map(({ post }) => post), ...this.bystanders(perception)];
    const basis = { chart, posts: JSON.stringify(posts) };
    if (basis.chart === this.basis.chart && basis.posts === this.basis.posts) return;
    const charted = new Set(chart.near(self.pose, Infinity, now).map(({ obstacle }) => obstacle));
    const upright = posts.map(([x, y, radius]): Obstacle => {
      return { shape: { kind: "cylinder", centre: [x, y], radius }, span: NOWHERE };
    });
    this.solids = new Solids([...thinned(charted, this.clearance), ...upright]);
    this.basis = basis;
    this.space = this.space?.with({ solids: this.solids });
  }

  /** Robots that will not make way: those that are lost, and those that rest outside the team. */
  private bystanders(perception: Perception): Post[] {
    const { fleet, robot, team } = this.brief;
    return perception.neighbours(Infinity).flatMap((other): Post[] => {
      const [across, , upright] = keepOutExtent(fleet.keepOut(robot, other.robot));
      const [x, y, z] = other.pose;
      if (this.listener.isSilent(other, perception.now)) {
        return [[x, y, perception.berthOf?.(other.robot) ?? across]];
      }
      const isInTheWay =
        !team.includes(other.robot) &&
        norm(velocityOf(other)) === 0 &&
        Math.abs(z - perception.self.pose[2]) < upright;
      return isInTheWay ? [[x, y, across]] : [];
    });
  }

  /** Moves the way's end to the goal, and says whether the way still serves. */
  private mend(here: Position, goal: Position, ahead: number): boolean {
    const { space, route, plannedFor, clearance } = this;
    if (!space || route.length === 0 || distance(goal, plannedFor!) > 4 * clearance) return false;
    const end = freeNear(space, goal);
    if (!end) return false;
    route[route.length - 1] = end;
    const bare = space.with({ clearance: 0.9 * clearance });
    return space.isRouteClear(route) && bare.isClear(here, this.along(here, ahead));
  }

  private plan(here: Position, goal: Position): void {
    const { solids, clearance, brief } = this;
    this.plannedFor = goal;
    this.route = [];
    for (const berth of this.isBlinkered ? [BLINKERED_BERTH, ...BERTHS] : BERTHS) {
      const region = this.regionWithin((Math.min(berth, BERTHS[1]) - 1) * clearance);
      const space = new FreeSpace({ region, solids, clearance: berth * clearance, parked: [] });
      const [from, to] = [freeNear(space, here), freeNear(space, goal)];
      if (!from || !to) continue;
      const search = { arguments: {}, random: brief.random, budget: new Budget(WORK) };
      const [route] = space.isClear(from, to)
        ? [[from, to]]
        : shortest.findRoutes({ space, from, to }, search);
      if (!route) continue;
      [this.space, this.route] = [space, [...route]];
      return;
    }
  }

  /** Drops the corners that are behind the robot. */
  private along(here: Position, ahead: number): Position {
    const { route } = this;
    const shareOf = (from: Position, to: Position): number =>
      dot(subtract(here, from), subtract(to, from)) / distance(from, to) ** 2;
    const isPassed = (): boolean =>
      !(shareOf(route[0], route[1]) < 1) || distance(here, route[1]) < ahead / 2;
    while (route.length > 2 && isPassed()) route.shift();

    let from: Position = mix(
      route[0],
      route[1],
      Math.min(1, Math.max(0, shareOf(route[0], route[1]) || 0)),
    );
    let left = ahead;
    for (const to of route.slice(1)) {
      const length = distance(from, to);
      if (length > left) return mix(from, to, left / length);
      [from, left] = [to, left - length];
    }
    return from;
  }

  private regionWithin(spare: number): Bounds {
    const { min, max } = this.brief.fleet.regionOf(this.brief.robot);
    const inset = (axis: number): number => Math.min(spare, (max[axis] - min[axis]) / 2);
    const [low, high] = [
      min.map((part, axis) => part + inset(axis)) as Vector3,
      max.map((part, axis) => part - inset(axis)) as Vector3,
    ];
    if (this.height !== undefined) low[2] = high[2] = this.height;
    return { min: low, max: high };
  }
}

/** Those that stand, with one speck for each small square: range finders leave them by the hundred. */
function thinned(obstacles: Iterable<Obstacle>, side: number): Obstacle[] {
  const kept = new Map<Obstacle | string, Obstacle>();
  for (const obstacle of obstacles) {
    const { shape } = obstacle;
    const isSpeck = shape.kind === "cylinder" && shape.radius < side / 8 && !shape.heights;
    const key = isSpeck ? shape.centre.map((part) => Math.round(part / side)).join() : obstacle;
    if (!moves(obstacle) && !kept.has(key)) kept.set(key, obstacle);
  }
  return [...kept.values()];
}

/** A free place near a point, found by leaving each thing that it is too close to. */
function freeNear(space: FreeSpace, point: Position): Position | undefined {
  let place = space.clamp(point);
  for (let nudge = 0; nudge < MOST_NUDGES; nudge++) {
    const pinch = space.pinchOn(place, place, 0);
    if (!pinch || pinch.slack >= 0) return place;
    place = space.clamp(advance(place, pinch.normal, space.clearance / 20 - pinch.slack));
  }
  // Between two things it goes to and fro, so rings about the point are tried instead.
  for (let ring = 1; ring <= MOST_NUDGES; ring++) {
    for (let bearing = 0; bearing < 2 * Math.PI; bearing += Math.PI / 8) {
      const direction = [Math.cos(bearing), Math.sin(bearing), 0];
      place = space.clamp(advance(point, direction, (ring * space.clearance) / 4));
      if (space.isClear(place, place)) return place;
    }
  }
  return undefined;
}
