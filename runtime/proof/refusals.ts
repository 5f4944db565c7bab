import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import { formatLength, formatNumber } from "../../compiler/ir/format.ts";
import { batteryReserveOf, type Mission, type Step } from "../../compiler/ir/mission.ts";
import type { Figures } from "../../compiler/ir/plan.ts";
import { keepOutExtent, keepOutOf, marginOf, type Vehicle } from "../../compiler/ir/vehicle.ts";
import { groupBreaches } from "./causes.ts";
import type { Breach } from "./findings.ts";
import { adviseStep } from "./step-advice.ts";
import type { Subject } from "./subject.ts";
import type { Timetable } from "./timetable.ts";
import { speedAt } from "./timing.ts";
import { diagnose, roundDown, roundUp } from "./wording.ts";

/** The step at fault, or with none, the start of a swarm. */
interface Blame {
  span: Span;
  step?: Step;
}

/** Puts breaches on the lines of a mission: one error for each step and rule. */
export function refusalsOf(
  breaches: readonly Breach[],
  subjects: readonly Subject[],
  mission: Mission,
  timetable: Timetable,
  figures: Figures,
): Diagnostic[] {
  function blame({ robots, probe }: Breach): Blame {
    const [chosen] = robots
      .flatMap((robot) => {
        const slot = timetable.latest(robot, probe);
        return slot ? [{ slot, speed: speedAt(subjects[robot], probe) }] : [];
      })
      .sort((a, b) => b.speed - a.speed || b.slot.end - a.slot.end);
    if (chosen) return { span: chosen.slot.step.span, step: chosen.slot.step };
    return { span: mission.swarms[mission.robots[robots.at(-1)!].swarm].span };
  }

  const scene = { subjects, obstacles: mission.world.obstacles };
  const keyOf = ({ span }: Blame): string => `${span.line} ${span.column} ${span.file}`;
  return groupBreaches(breaches, blame, keyOf).map(({ breach, place, others }) => {
    const diagnostic = diagnose(breach, scene, place.span, others);
    const advice = advise(breach, subjects, mission, figures, place.step);
    const related = [...(diagnostic.related ?? []), ...(advice.related ? [advice.related] : [])];
    const hint = (place.step && adviseStep(place.step, breach)) ?? advice.hint;
    return { ...diagnostic, hint, ...(related.length > 0 && { related }) };
  });
}

interface Advice {
  hint: string;
  related?: { span: Span; message: string };
}

function advise(
  breach: Breach,
  subjects: readonly Subject[],
  mission: Mission,
  figures: Figures,
  step?: Step,
): Advice {
  const { rule, robots, found, limit } = breach;
  const [vehicle, other] = robots.map((robot) => subjects[robot].vehicle);
  const { separation, clearance } = mission.requirements;
  const short = formatLength(roundUp(Math.abs(limit - found)));
  const margin = `a radius of ${formatLength(vehicle.radius)} and a tracking error of ${formatLength(vehicle.trackingError)}`;

  switch (rule) {
    case "separation": {
      const margins = marginOf(vehicle) + marginOf(other);
      const closest = figures.separation?.value ?? found;
      const remedy = `${step ? "keep" : "start"} them at least ${formatLength(roundUp(limit))} apart`;
      if (!separation || limit <= margins) {
        return { hint: `${remedy}: each needs its radius and its tracking error` };
      }
      return {
        hint:
          closest > margins
            ? `${remedy}, or require no more than ${formatLength(roundDown(closest))}`
            : remedy,
        related: { span: separation.span, message: "the separation is required here" },
      };
    }
    case "downwash":
      return { hint: adviseDownwash(vehicle, other) };
    case "clearance": {
      const { hidden, velocity } = mission.world.obstacles[breach.obstacle!];
      const remedy =
        hidden && step
          ? `planners do not see hidden shapes: give the step \`avoid:\`${vehicle.sensors.length > 0 ? "" : " and the vehicle `sensors`"}, lead the way round it with waypoints, or put it on the map without \`hidden\``
          : velocity && breach.probe > 0
            ? "be elsewhere when it passes, or change the timing with a `hold`"
            : `${step ? "keep" : "start"} ${found > 0 ? `${short} further away` : "outside it"}`;
      if (!clearance || limit <= marginOf(vehicle))
        return { hint: `${remedy}; the robot has ${margin}` };
      return {
        hint: `${remedy}; the robot has a radius of ${formatLength(vehicle.radius)}, and ${formatLength(clearance.value)} of clearance is required`,
        related: { span: clearance.span, message: "the clearance is required here" },
      };
    }
    case "bounds":
      return {
        hint: `${step ? "stay" : "start"} ${short} ${breach.side === "top" ? "lower" : "further in"}, or widen the map's bounds; the robot has ${margin}`,
        related: { span: mission.world.span, message: "the map is here" },
      };
    case "lowFlight":
      return {
        hint: `take off to ${formatLength(roundUp(limit))} or more first, and stay that high; the robot has ${margin}`,
      };
    case "belowFloor":
    case "aboveFloor":
      return { hint: "the floor is at z = 0: check the heights that this step is given" };
    case "battery":
      return {
        hint: `shorten the flight by ${roundUp(found - limit)} s: \`${vehicle.name}\` has an endurance of ${formatNumber(vehicle.endurance)} s, and the failsafe acts with ${formatNumber(100 * batteryReserveOf(mission))} % left`,
      };
    case "stepSpeed": {
      const span = step?.arguments.speed?.span;
      return { hint: FAULT, related: span && { span, message: "the speed is set here" } };
    }
    default:
      return { hint: FAULT };
  }
}

const FAULT =
  "if the plan was edited, compile the mission again; if not, try another `planner:` or `smooth:`";

export function adviseDownwash(first: Vehicle, second: Vehicle): string {
  const [x, y, z] = keepOutExtent(keepOutOf(first, second)).map(roundUp);
  return `keep them ${formatLength(Math.max(x, y))} apart side by side, or ${formatLength(z)} one above the other`;
}
