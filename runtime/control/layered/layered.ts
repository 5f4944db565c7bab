// The layered formation of Agishev (2019), section 5. The local layer is whatever `avoid:` names.
import { counted } from "../../../compiler/ir/format.ts";
import { argumentOf, type Arguments } from "../../../compiler/ir/value.ts";
import type { Brief, StrategyKind } from "../../executor/brief.ts";
import { positionOf } from "../../executor/driver.ts";
import type { Strategy } from "../../executor/steering.ts";
import { subtract } from "../../geometry/vector.ts";
import { Follower } from "./follower.ts";
import { Leader, type Pace } from "./leader.ts";
import { heardFrom, SHIFT } from "./signals.ts";
import { Slots } from "./slots.ts";

/** The set-point's usual share of the top speed. The rest lets followers swing and catch up. */
const CRUISE = 0.5;
/** The usual lead limit is the longer of these: in seconds of travel, and in clearances. */
const LEAD = { time: 2, clearances: 8 };

export const layered: StrategyKind = {
  independent: true,
  make(given, brief) {
    const slots = new Slots(brief, argumentOf(given, "leader", "quantity"));
    const leads = brief.place === slots.leader;
    if (brief.timed) return leads ? tellShift() : copyShift(brief.team[slots.leader]);
    return leads ? new Leader(brief, slots, resolvePace(given, brief)) : new Follower(brief, slots);
  },
  review(given, { team }) {
    const leader = argumentOf(given, "leader", "quantity") ?? 0;
    if (leader < team.length) return [];
    return [
      {
        code: "backend-failed",
        severity: "error",
        message: `\`leader\` is ${leader}, and this step steers ${counted(team.length, "robot")}`,
        hint: `they are counted from 0, so the last is ${team.length - 1}`,
      },
    ];
  },
};

function resolvePace(given: Arguments, { body, fleet, robot, team }: Brief): Pace {
  const top = team.reduce(
    (least, each) => Math.min(least, fleet.vehicleOf(each).maxSpeed),
    body.limits.speed,
  );
  const speed = Math.min(top, argumentOf(given, "speed", "quantity") ?? CRUISE * top);
  const usual = Math.max(LEAD.time * speed, LEAD.clearances * fleet.clearanceOf(robot));
  return { speed, lead: argumentOf(given, "lead", "quantity") ?? usual };
}

/** On a timed step the plan is the path, and the slots move with the leader where it is pushed off. */
function tellShift(): Strategy {
  return {
    steer: (_, perception) =>
      perception.say(
        SHIFT,
        subtract(positionOf(perception.self), positionOf(perception.reference)),
      ),
  };
}

function copyShift(leader: number): Strategy {
  const robots = new Set([leader]);
  return {
    steer({ pose }, perception) {
      const shift = heardFrom(perception, robots, -Infinity).at(0)?.notes[SHIFT];
      shift?.forEach((part, axis) => (pose[axis] += part));
    },
  };
}
