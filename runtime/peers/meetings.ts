// A council over a link that loses reports. A pledge is repeated until all who need it have it.
import type { Obstacle } from "../../compiler/ir/world.ts";
import type { Council, Pledge, Progress } from "../reactive/council.ts";
import type { Party } from "./party.ts";
import { compare, type Ordinal, type SentPledge, type Sighting } from "./report.ts";

/** The latest marks of a range finder that go in a pledge, which must fit in a datagram. */
const MOST_MARKS = 400;
/** Seconds for which a peer may be past a meeting that it never came to. An alarm explains that at once. */
const DISAGREEMENT = 3;
const NOT_BEGUN: Progress = { clock: 0, isDone: false };

export class Meetings implements Council {
  readonly own: number;
  sits = true;
  private readonly party: Party;
  private next: Ordinal = [0, 0, 0];
  private robots: readonly number[] = [];
  /** Who must have each of this process's pledges. */
  private readonly owed = new Map<SentPledge, readonly number[]>();

  constructor(party: Party) {
    [this.party, this.own] = [party, party.own];
  }

  get isCalled(): boolean {
    return this.sits && this.robots.some((robot) => this.pledgeOf(robot));
  }

  get busy(): number[] {
    return [...this.party.reports]
      .filter(([robot]) => !this.robots.includes(robot))
      .filter(
        ([, { pledges, met }]) =>
          !pledges.some(({ at }) => at[1] !== met[1] && compare(at, met) > 0),
      )
      .map(([robot]) => robot);
  }

  open(index: number, robots: readonly number[]): void {
    // A `together` has the index of its first step, so the count goes on from its meeting.
    if (index !== this.next[1]) this.next = [this.next[0], index, 0];
    this.robots = robots;
  }

  adjourn(to: "handler" | "landing"): void {
    if (to === "handler") this.next = [this.next[0] + 1, 0, 0];
    else this.sits = false;
  }

  *meet(
    pledge: Pledge,
    lost: ReadonlySet<number>,
  ): Generator<void, Map<number, Pledge> | undefined, void> {
    const { party, next: at, robots, own } = this;
    this.owed.set({ ...pledge, at, sensed: this.pack(pledge.sensed) }, robots);
    for (let since = party.clock.now(); ; yield) {
      this.tidy();
      const others = robots.filter((robot) => robot !== own && !lost.has(robot));
      const missing = others.filter((robot) => !this.pledgeOf(robot));
      if (missing.length === 0) break;
      if (!missing.some((robot) => this.isAhead(robot))) since = party.clock.now();
      if (party.clock.now() - since > DISAGREEMENT) return undefined;
    }
    const pledges = robots
      .toSorted((a, b) => a - b)
      .flatMap((robot): [number, Pledge][] => {
        const sent = !lost.has(robot) && this.pledgeOf(robot);
        if (robot === own) return [[robot, pledge]];
        return sent ? [[robot, { ...sent, sensed: this.unpack(sent.sensed) }]] : [];
      });
    Object.assign(party.report, { met: at, progress: undefined });
    this.next = [at[0], at[1], at[2] + 1];
    return new Map(pledges);
  }

  tell(progress: Progress): void {
    this.party.report.progress = progress;
  }

  progressOf(robot: number): Progress {
    const theirs = this.party.contactOf(robot)?.report;
    return (
      (theirs && compare(theirs.met, this.party.report.met) === 0 && theirs.progress) || NOT_BEGUN
    );
  }

  /** Drops the pledges that nobody waits for. */
  tidy(): void {
    const { party, owed } = this;
    const { reports } = party;
    for (const [pledge, robots] of owed) {
      const isWaiting = (robot: number): boolean => {
        const theirs = robot === this.own ? party.report : reports.get(robot);
        return theirs !== undefined && !theirs.isGone && compare(theirs.met, pledge.at) < 0;
      };
      if (!robots.some(isWaiting)) owed.delete(pledge);
    }
    party.report.pledges = [...owed.keys()];
  }

  private pledgeOf(robot: number): SentPledge | undefined {
    const theirs = robot === this.own ? undefined : this.party.contactOf(robot)?.report;
    return theirs?.pledges.find(({ at }) => compare(at, this.next) === 0);
  }

  private isAhead(robot: number): boolean {
    const { pledges, met, isGone = false } = this.party.contactOf(robot)!.report;
    return isGone || compare(pledges.at(-1)?.at ?? met, this.next) > 0;
  }

  private pack(sensed: readonly Obstacle[]): Sighting[] {
    const { obstacles } = this.party.mission.world;
    const shapes = sensed.map((each) => obstacles.indexOf(each));
    const marks = sensed.flatMap(({ shape }, at): Sighting[] =>
      shapes[at] < 0 && shape.kind === "cylinder" ? [[...shape.centre, shape.radius]] : [],
    );
    return [...shapes.filter((index) => index >= 0), ...marks.slice(-MOST_MARKS)];
  }

  private unpack(sensed: readonly Sighting[]): Obstacle[] {
    const { obstacles, span } = this.party.mission.world;
    return sensed.map((each) =>
      typeof each === "number"
        ? obstacles[each]
        : {
            shape: { kind: "cylinder", centre: [each[0], each[1]], radius: each[2] },
            hidden: true,
            span,
          },
    );
  }
}
