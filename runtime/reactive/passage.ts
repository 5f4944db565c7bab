// Steers a team along its references, or towards its goals, until it arrives or stalls.
import type { Step } from "../../compiler/ir/mission.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import { marginOf } from "../../compiler/ir/vehicle.ts";
import { positionOf, velocityOf } from "../executor/driver.ts";
import { clamp, TICK } from "../executor/model.ts";
import { Steered } from "../executor/pilot.ts";
import { sampleAhead } from "../executor/pursuit.ts";
import type { Strategy } from "../executor/steering.ts";
import { distance, norm, type Position } from "../geometry/vector.ts";
import { unwrap } from "../smoothing/heading/turn.ts";
import { durationOf, INSTANT, standing } from "../trajectory/pieces.ts";
import { Trajectory } from "../trajectory/trajectory.ts";
import { bodyOf } from "./briefing.ts";
import { confer } from "./confer.ts";
import type { Crew, Routine } from "./crew.ts";
import type { Itinerary } from "./itinerary.ts";
import { type Patience, StallWatch } from "./stall-watch.ts";

/** `done`: the strategies have ended the step, wherever the robots are. */
export type Ending = "arrived" | "done" | "stalled" | "late";

/** Of two that processes see, the later in this list holds. */
const ENDINGS: readonly Ending[] = ["stalled", "arrived", "done", "late"];

export interface Orders {
  /** By place in the team. With none, the robots keep close to their references. */
  strategies: readonly Strategy[][];
  /** The name of the source that is sought. */
  source?: string;
  /** The crew's working time at which the team gives up. */
  deadline?: number;
}

export interface Laggard {
  robot: number;
  position: Position;
  /** From its goal. */
  offset: number;
}

/** A robot that stalls within this many margins of its goal is first taken straight there. */
const NEARLY_THERE = 4;
/** Below this share of its top speed, a robot that is near its goal has arrived. */
export const SETTLED = 0.05;
/** In seconds, with a perfect link. A search may dwell on one spot, and has no way left to tell. */
const PATIENCE: Patience = { still: 4, astray: 60 };
const SEARCH_PATIENCE: Patience = { still: 30, astray: Infinity };
/** A team that has references gains all the way. It may fail to for so many radii, or seconds. */
const WANDERING = { radii: 60, least: 15 };
/** How far a reference may lead: in seconds at top speed, and in margins. */
const LOOSE = { time: 1.5, margins: 6 };
const TIGHT = { time: 0.1, margins: 1 };
/** The most that the references' clock speeds up or slows down in a second. */
const CLOCK_EASE = 2;
/** The most seconds by which one process's references may be ahead of another's. */
const AHEAD = 1;

/** One team's way through one itinerary. It can be broken off, and taken up again further on. */
export class Passage {
  readonly itinerary: Itinerary;
  readonly duration: number;
  /** The place in the references, in seconds. It waits for a robot that is held up. */
  clock = 0;
  private rate = 1;
  private readonly crew: Crew;
  private readonly step: Step;
  private readonly trajectories: Trajectory[];
  private readonly stands: boolean;

  constructor(crew: Crew, step: Step, itinerary: Itinerary) {
    const { team, references, goals, duration } = itinerary;
    this.crew = crew;
    this.step = step;
    this.itinerary = itinerary;
    const pieces = team.map((robot, place): Piece[] => {
      const [{ position, yaw }, facing] = [goals[place], crew.poseOf(robot).yaw];
      const given = references?.[place] ?? [];
      return given.length > 0
        ? given
        : [standing(position, unwrap(yaw ?? facing, facing), INSTANT)];
    });
    this.trajectories = pieces.map((each) => new Trajectory(each));
    this.duration = pieces.reduce((most, each) => Math.max(most, durationOf(each)), duration);
    this.stands = pieces.flat().every(({ x, y, z }) => x.length + y.length + z.length === 3);
  }

  /** The places in the team of the robots that are still in the mission. */
  get places(): number[] {
    const { team } = this.itinerary;
    return [...team.keys()].filter((place) => !this.crew.lost.has(team[place]));
  }

  /** The references have ended. */
  get isOver(): boolean {
    return this.clock >= this.duration - INSTANT;
  }

  /** What is left is a short straight way for each robot. */
  get isNearlyOver(): boolean {
    const isNear = (place: number): boolean => {
      const margin = marginOf(this.crew.stage.vehicleOf(this.itinerary.team[place]));
      return this.offsetOf(place) <= Math.max(NEARLY_THERE * margin, this.toleranceOf(place));
    };
    return this.isOver && this.places.every(isNear);
  }

  /** The robot that is furthest from where the references have it. */
  get laggard(): Laggard {
    const { team } = this.itinerary;
    const [wanted, positions] = [
      this.placesAt(this.clock),
      team.map((robot) => this.crew.poseOf(robot).position),
    ];
    const lagOf = (place: number): number => distance(wanted[place], positions[place]);
    const place = this.places.reduce((worst, each) => (lagOf(each) > lagOf(worst) ? each : worst));
    return { robot: team[place], position: positions[place], offset: this.offsetOf(place) };
  }

  /** Where the references have the team at a time. */
  placesAt(time: number): Position[] {
    const pose = new Float64Array(4);
    return this.trajectories.map((trajectory) => {
      trajectory.sample(time, pose);
      return positionOf({ pose });
    });
  }

  /** The team is at rest where the references have it at that time. */
  resumeAt(time: number): void {
    [this.clock, this.rate] = [time, 0];
  }

  /** Whichever process first sees an end calls the others to it. */
  *fly(orders: Orders): Routine<Ending> {
    const ending = yield* this.steer(orders);
    const views = yield* confer(this.crew, [ENDINGS.indexOf(ending), this.clock]);
    this.clock = Math.max(...views.map(([, clock]) => clock));
    return ENDINGS[Math.max(...views.map(([rank]) => rank))];
  }

  private *steer({ strategies, source, deadline = Infinity }: Orders): Routine<Ending> {
    const { crew, step } = this;
    const { council } = crew;
    const { team } = this.itinerary;
    const courses = team.map((robot, place) => {
      const body = bodyOf(crew.stage.vehicleOf(robot), step);
      return (crew.courses[robot] = new Steered(body, strategies[place] ?? [], source));
    });
    const judges = courses.map((course) => course.strategies.filter((each) => "isDone" in each));
    const decides = judges.some((own) => own.length > 0);
    const patience = source === undefined ? this.patienceOf(courses) : SEARCH_PATIENCE;
    let watch = this.watch(patience);
    const leash = courses.some((course) => course.strategies.length > 0) ? LOOSE : TIGHT;

    for (;;) {
      const { places, isOver } = this;
      for (const place of places) {
        const { reference } = courses[place];
        sampleAhead(this.trajectories[place], this.clock, this.rate, reference);
      }
      const isOwn = (place: number): boolean => crew.isOwn(team[place]);
      const isDone = (place: number): boolean =>
        isOwn(place)
          ? judges[place].every((each) => each.isDone!())
          : council!.progressOf(team[place]).isDone;
      council?.tell({ clock: this.clock, isDone: places.filter(isOwn).every(isDone) });
      if (council?.isCalled) return "stalled";
      if (isOver && decides && places.every(isDone)) return "done";
      if (isOver && !decides && places.every((place) => this.hasArrived(place))) return "arrived";
      if (crew.working >= deadline) return "late";

      const positions = places.map((place) => crew.poseOf(team[place]).position);
      const lags = places.map((place, at) =>
        distance(positions[at], positionOf(courses[place].reference)),
      );
      const ahead = Math.max(0, this.duration - this.clock) * (courses[0]?.body.limits.speed ?? 1);
      const left = lags.reduce((sum, lag) => sum + lag, places.length * ahead);
      const isOnItsWay = places.map((place) =>
        courses[place].strategies.some((each) => each.isOnItsWay?.()),
      );
      if (isOnItsWay.includes(true)) watch.excuse(crew.working);
      // Where the references only stand, it is the time that is waited for.
      if ((this.stands || places.length === 0) && !isOver) watch = this.watch(patience);
      else if (watch.isStalled(crew.working, positions, left)) return "stalled";
      yield;

      const strain = places.reduce((most, place, at) => {
        if (!isOwn(place))
          return Math.max(most, (this.clock - council!.progressOf(team[place]).clock) / AHEAD);
        if (isOnItsWay[at]) return most;
        const { vehicle, limits } = courses[place].body;
        const lead = Math.max(leash.time * limits.speed, leash.margins * marginOf(vehicle));
        return Math.max(most, lags[at] / (lead + 2 * crew.padding));
      }, 0);
      this.clock += this.rate * TICK;
      const wanted = this.stands ? 1 : Math.min(1, Math.max(0, 2 - 2 * strain));
      this.rate += clamp(wanted - this.rate, CLOCK_EASE * TICK);
    }
  }

  /** How far the robot at a place in the team is from its goal. */
  offsetOf(place: number): number {
    const { team, goals } = this.itinerary;
    return distance(this.crew.poseOf(team[place]).position, goals[place].position);
  }

  /** How near it must come. */
  toleranceOf(place: number): number {
    return this.crew.stage.vehicleOf(this.itinerary.team[place]).radius + 2 * this.crew.padding;
  }

  private hasArrived(place: number): boolean {
    const robot = this.itinerary.team[place];
    const speed = norm(velocityOf(this.crew.pilots[robot].state));
    const slow = SETTLED * this.crew.courses[robot].body.limits.speed;
    return speed <= slow && this.offsetOf(place) <= this.toleranceOf(place);
  }

  private patienceOf(courses: readonly Steered[]): Patience {
    if (!this.itinerary.references) return PATIENCE;
    const astray = courses.reduce(
      (most, { body }) =>
        Math.max(most, (WANDERING.radii * body.vehicle.radius) / body.limits.speed),
      WANDERING.least,
    );
    return { ...PATIENCE, astray: Math.min(astray, PATIENCE.astray) };
  }

  private watch({ still, astray }: Patience): StallWatch {
    const { crew, itinerary } = this;
    const delay = crew.delayOf(itinerary.team);
    const radius = itinerary.team.reduce(
      (least, robot) => Math.min(least, crew.stage.vehicleOf(robot).radius),
      Infinity,
    );
    return new StallWatch(
      { still: still + delay, astray: astray + delay },
      radius / 2,
      crew.working,
    );
  }
}
