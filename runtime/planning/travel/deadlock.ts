import { formatLength, formatPoint, formatTime } from "../../../compiler/ir/format.ts";
import { keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Position } from "../../geometry/vector.ts";
import type { Manoeuvre } from "../manoeuvre.ts";
import type { Finding } from "../refusal.ts";
import type { Deadlock } from "./coordinate.ts";
import { withRoomToSpare } from "./gap.ts";

/** Says what kept a robot from a place that it has a route to. */
export function describeDeadlock(
  { stage }: Manoeuvre,
  { robot, clash }: Deadlock,
  to: Position,
): Finding {
  const name = stage.nameOf(robot);
  const goal = formatPoint(to);
  const code = "cannot-pass";
  if (!clash) {
    const message = `the search ended without a safe way for ${name} to ${goal} among the others`;
    const hint = "give the robots more room, or move fewer of them at a time";
    return { code, message, hint, details: { robots: [name] } };
  }
  const { time } = clash;
  if ("solid" in clash) {
    return {
      code,
      message: `${name} has no way to ${goal} that misses a moving obstacle, which it would meet at ${formatTime(time)}`,
      hint: "leave it room to step aside, or let it start somewhere else",
      related: [{ span: stage.moving.obstacleOf(clash.solid).span, message: "the obstacle" }],
      details: { robots: [name], time },
    };
  }
  const other = stage.nameOf(clash.mover.robot);
  const [apart] = keepOutExtent(stage.keepOut(robot, clash.mover.robot));
  const needed = apart + stage.clearanceOf(robot) + stage.clearanceOf(clash.mover.robot);
  const enough = withRoomToSpare(needed);
  return {
    code,
    message: `${name} cannot get past ${other} on its way to ${goal}: no place was found where they can pass`,
    hint: `passing takes a width of ${formatLength(needed)}: widen the way to ${formatLength(enough)} or add a bay, or let them trade goals with \`assign: nearest\``,
    details: { robots: [name, other], time, needed, enough },
  };
}
