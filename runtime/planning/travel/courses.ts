import type { Motion } from "../timeline.ts";
import { coordinate } from "./coordinate.ts";
import { describeDeadlock } from "./deadlock.ts";
import { type Course, driveCourse, type Team } from "./team.ts";

/** Times a course for each of a team's robots, with no swerving. It throws if they cannot be timed. */
export function flyCourses(team: Team, courses: readonly Course[]): Motion[] {
  const { manoeuvre, robots } = team;
  const requests = robots.map((robot, place) => ({
    robot,
    route: courses[place].route,
    choices: [driveCourse(team, robot, courses[place])],
  }));
  const result = coordinate(team, requests);
  if (Array.isArray(result)) return result;
  const goal = courses[robots.indexOf(result.robot)].route.at(-1)!;
  throw manoeuvre.refusal(describeDeadlock(manoeuvre, result, goal), result.robot);
}
