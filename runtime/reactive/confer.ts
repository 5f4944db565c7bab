// A crew's meetings. Where one process flies all the robots, they take no time.
import { formatTime } from "../../compiler/ir/format.ts";
import { createState } from "../executor/driver.ts";
import { refusalAt } from "../planning/refusal.ts";
import type { Crew, Routine } from "./crew.ts";
import { halt } from "./settle.ts";

/** The hand-shake with which a step begins. `robots` are all that go through it, if only to stand. */
export function* convene(crew: Crew, index: number, robots: readonly number[]): Routine {
  if (!crew.council?.sits) return;
  crew.council.open(index, robots);
  yield* confer(crew);
}

/** Gives each process's view. For the rest of that tick, all their crews are alike. */
export function* confer(crew: Crew, view: readonly number[] = []): Routine<(readonly number[])[]> {
  const { council, pilots } = crew;
  if (!council?.sits) return [view];
  const { own } = council;
  yield* halt(crew, [own]);
  crew.courses[own] = crew.station(own);
  const pledge = { poses: crew.poses, sensed: pilots[own].chart.sensed, busy: council.busy, view };
  const pledges = yield* council.meet(pledge, crew.lost);
  if (!pledges) {
    throw refusalAt(crew.stage.mission.span, {
      code: "out-of-step",
      message: `at ${formatTime(crew.now)} the processes are at different places in the mission, so all land`,
    });
  }
  const all = [...pledges.values()];
  pilots.forEach((pilot, robot) => {
    if (robot === own) return;
    const theirs = pledges.get(robot);
    pilot.state = createState(robot, (theirs ?? all[0]).poses[robot], crew.now);
    if (theirs) pilot.chart = pilot.chart.with(theirs.sensed);
  });
  crew.busy = [...new Set(all.flatMap(({ busy }) => busy))].sort((a, b) => a - b);
  return all.map((each) => each.view);
}
