// One step, flown under the guard: steered to its goals, round any stall, and to rest.
import type { Step } from "../../compiler/ir/mission.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { marginOf } from "../../compiler/ir/vehicle.ts";
import type { Strategy } from "../executor/steering.ts";
import { centroid, type Position } from "../geometry/vector.ts";
import { Refusal } from "../planning/refusal.ts";
import { sourcesIn } from "../planning/situation.ts";
import { findsOwnWay, reacts, type Routes } from "./briefing.ts";
import { confer } from "./confer.ts";
import type { Crew, Routine } from "./crew.ts";
import type { Berth } from "./docking.ts";
import {
  type Account,
  briefStep,
  type Itinerary,
  moveTo,
  type Outlook,
  planItinerary,
  type Prospect,
} from "./itinerary.ts";
import { consult, type Navigator } from "./navigator.ts";
import { type Laggard, Passage } from "./passage.ts";
import { dock, goUpright, halt } from "./settle.ts";
import { Stalls } from "./stalls.ts";

/** What a step leaves behind. `found` is where a search ended. */
export type Result = Account & { found?: Position };

/** The most times that a step is planned anew, and the most in a row with nothing new to go on. */
const MOST_ESCAPES = 60;
const MOST_IN_VAIN = 3;
/** A path that matters is taken up again this many seconds on, or twice as far, and so on. */
const DETOUR = 1;

export class Task {
  private readonly crew: Crew;
  private readonly step: Step;
  private readonly index: number;
  private readonly prospect: () => Prospect;
  private readonly navigator: Navigator | undefined;
  private readonly stalls: Stalls;
  private readonly account: Result = { report: {}, warnings: [] };
  /** The step's strategies are in force. They are set aside if they stall it. */
  private steered: boolean;
  private escapes = 0;
  private inVain = 0;
  /** How many obstacles had been sensed when the way was last planned. */
  private known = 0;

  constructor(
    crew: Crew,
    step: Step,
    index: number,
    prospect: () => Prospect,
    navigator?: Navigator,
  ) {
    this.crew = crew;
    this.step = step;
    this.index = index;
    this.prospect = prospect;
    this.navigator = navigator;
    this.stalls = new Stalls(crew, step);
    this.steered = reacts(step, prospect().steps);
  }

  /** Throws a refusal if the step cannot be done. */
  *perform(): Routine<Result> {
    const { crew, step, account } = this;
    const itinerary = yield* this.plan(step);
    this.note(itinerary);
    const passage = new Passage(crew, step, itinerary);
    if (this.prospect().steps.get(step.verb)!.search) yield* this.search(passage);
    else yield* this.travel(passage);
    const [held] = yield* goUpright(crew, itinerary.heights, step);
    if (held !== undefined) throw this.stalls.heldUpright(held, itinerary.heights.get(held)!);
    return account;
  }

  private *search(passage: Passage): Routine {
    const { crew, step } = this;
    const { team } = passage.itinerary;
    const strategies = yield* this.brief(passage.itinerary);
    const within = argumentOf(step.arguments, "within", "quantity");
    const longest = within ?? crew.stage.vehicleOf(team[0]).endurance;
    const [source] = sourcesIn(step);
    const ending = yield* passage.fly({ strategies, source, deadline: crew.working + longest });
    if (ending !== "done") throw this.stalls.searchFailed(source, ending === "late");
    const own = crew.steered(team).map((robot) => strategies[team.indexOf(robot)][0].estimate!());
    const views = yield* confer(crew, own.length > 0 ? centroid(own) : []);
    const estimates = views.filter(({ length }) => length > 0) as Position[];
    if (estimates.length === 0) throw this.stalls.searchFailed(source, false);
    this.account.found = centroid(estimates);
    yield* this.levelOff(passage);
  }

  private *travel(first: Passage): Routine {
    for (let passage = first; ;) {
      const ending = yield* passage.fly({ strategies: yield* this.brief(passage.itinerary) });
      if (ending === "done") return yield* this.levelOff(passage);
      if (passage.isNearlyOver && (yield* this.arrive(passage))) return;
      const adapted = yield* this.adapt(passage);
      if (adapted) passage = adapted;
      else yield* this.escape(passage);
    }
  }

  /** The way to new goals, for a step that may choose them and has found something since. */
  private *adapt(passage: Passage): Routine<Passage | undefined> {
    const { crew, step, known } = this;
    const { team, references } = passage.itinerary;
    const { adapts } = this.prospect().steps.get(step.verb)!;
    if (!adapts || !references || crew.sensed.length === known) return undefined;
    if (crew.present(team).length < team.length || ++this.escapes > MOST_ESCAPES) return undefined;
    const [{ robot }, time] = [passage.laggard, crew.now];
    yield* halt(crew, team);
    try {
      const itinerary = yield* this.plan(step);
      crew.journal.record("stall", time, [robot]);
      crew.journal.record("replan", crew.now, team);
      return new Passage(crew, step, itinerary);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.known = known;
      return undefined;
    }
  }

  /**
   * Takes the team to its goals, or past the stall, by a way that is planned with all now known.
   * The strategies stay in force if something has been found that the last plan lacked.
   */
  private *escape(passage: Passage): Routine {
    const { crew, step, stalls } = this;
    const { team, references } = passage.itinerary;
    for (let stalled = passage; ;) {
      const { laggard } = stalled;
      crew.journal.record("stall", crew.now, [laggard.robot]);
      this.inVain = crew.sensed.length > this.known ? 0 : this.inVain + 1;
      if (++this.escapes > MOST_ESCAPES || this.inVain > MOST_IN_VAIN)
        throw stalls.noEscape(laggard);
      if (this.steered && this.inVain > 0) {
        if (!stalls.isHindered(team)) throw stalls.neverArrives(laggard);
        this.account.warnings.push(stalls.escaped(laggard));
        this.steered = false;
      }
      yield* halt(crew, team);
      const { time, itinerary } = yield* this.planDetour(passage, laggard);
      crew.journal.record("replan", crew.now, crew.present(team));
      // A control that finds its own way needs only to be told what has been found.
      if (this.steered && !references) return;
      stalled = new Passage(crew, step, itinerary);
      const ending = yield* stalled.fly({ strategies: yield* this.brief(itinerary) });
      if (ending !== "stalled" || stalled.isNearlyOver) return passage.resumeAt(time);
    }
  }

  private *planDetour(
    passage: Passage,
    stuck: Laggard,
  ): Routine<{ time: number; itinerary: Itinerary }> {
    const { step } = this;
    const { team } = passage.itinerary;
    const places = passage.places;
    const { onlyArrives } = this.prospect().steps.get(step.verb)!;
    for (let lead = onlyArrives ? Infinity : DETOUR; ; lead *= 2) {
      const time = Math.min(passage.duration, passage.clock + lead);
      const goals = passage.placesAt(time);
      const [robots, points] = [places.map((at) => team[at]), places.map((at) => goals[at])];
      try {
        return { time, itinerary: yield* this.plan(moveTo(step, robots, points)) };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (time === passage.duration) throw this.stalls.noEscape(stuck, error.diagnostics[0]);
      }
    }
  }

  /** Says whether all have come as near their goals as they must. */
  private *arrive(passage: Passage): Routine<boolean> {
    const { team, goals } = passage.itinerary;
    yield* dock(this.crew, new Map(team.map((robot, place) => [robot, goals[place]])), this.step);
    yield* confer(this.crew);
    return passage.places.every((at) => passage.offsetOf(at) <= passage.toleranceOf(at));
  }

  /** Stops the team where it is, but at the height that it is meant to have, if it is near that. */
  private *levelOff({ itinerary: { team, goals } }: Passage): Routine {
    const { crew } = this;
    yield* halt(crew, team);
    const berths = team.map((robot, place): [number, Berth] => {
      const [[x, y, z], level] = [crew.poseOf(robot).position, goals[place].position[2]];
      const isNear = Math.abs(z - level) <= marginOf(crew.stage.vehicleOf(robot));
      return [robot, { position: [x, y, isNear ? level : z] }];
    });
    yield* dock(crew, new Map(berths), this.step);
  }

  private *plan(step: Step): Routine<Itinerary> {
    yield* confer(this.crew);
    const [{ index }, prospect] = [this, this.prospect()];
    this.known = this.crew.sensed.length;
    const job = { kind: "itinerary" as const, step, index, outlook: outlookOf(prospect) };
    return yield* consult(this.navigator, job, () => planItinerary(step, index, prospect));
  }

  /** By place in the team. */
  private *brief({ team, goals, references }: Itinerary): Routine<Strategy[][]> {
    const { crew, step, index } = this;
    // Planning takes each process its own time, and they must set off together.
    yield* confer(crew);
    if (!this.steered) return [];
    const prospect = this.prospect();
    const muster = {
      team,
      starts: team.map((robot) => crew.poseOf(robot).position),
      goals: goals.map(({ position }) => position),
      timed: references !== undefined,
    };
    const routes = yield* consult(
      findsOwnWay(step, prospect.backends) ? this.navigator : undefined,
      { kind: "routes", step, index, outlook: outlookOf(prospect), muster },
      (): Routes => ({ ways: new Map() }),
    );
    const briefed = briefStep(step, index, prospect, muster, routes);
    if (this.escapes === 0) this.note(briefed);
    return briefed.strategies;
  }

  private note({ report, warnings }: Account): void {
    Object.assign(this.account.report, report);
    this.account.warnings.push(...warnings);
  }
}

function outlookOf({ situation, busy, padding }: Prospect): Outlook {
  return { situation, busy, padding };
}
