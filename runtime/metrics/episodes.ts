import type { FlightEvent } from "../executor/journal.ts";
import type { Tally } from "./metrics.ts";
import type { Stretch } from "./profile.ts";

/** Something that lasted, to one robot or between two. */
export interface Episode {
  start: number;
  end: number;
  robots: number[];
}

/** A flight's lasting events of one kind. A contact that both robots noted counts once. */
export class Episodes {
  /** In order of their start. */
  readonly all: Episode[] = [];
  private readonly byRobot = new Map<number, Episode[]>();

  constructor(events: readonly FlightEvent[], kind: string) {
    const latest = new Map<string, Episode>();
    const matching = events.filter((event) => event.kind === kind).sort((a, b) => a.time - b.time);
    for (const { time: start, end = start, robots } of matching) {
      const key = robots.toSorted((a, b) => a - b).join();
      const last = latest.get(key);
      if (last && start <= last.end) {
        last.end = Math.max(last.end, end);
        continue;
      }
      const episode = { start, end, robots };
      latest.set(key, episode);
      this.all.push(episode);
      for (const robot of robots) {
        if (!this.byRobot.get(robot)?.push(episode)) this.byRobot.set(robot, [episode]);
      }
    }
  }

  /** Those that any of a group had during a stretch, and as much of their time as lies in it. */
  tally({ start, end, robots }: Stretch): Tally {
    const during = robots.flatMap((robot) =>
      (this.byRobot.get(robot) ?? []).filter((each) => each.start < end && each.end > start),
    );
    const distinct = new Set(during);
    let time = 0;
    for (const each of distinct) time += Math.min(each.end, end) - Math.max(each.start, start);
    return { count: distinct.size, time };
  }
}
