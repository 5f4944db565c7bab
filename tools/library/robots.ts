// The only calls that open a link to a robot.
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Flown, FlyOptions } from "../fly/options.ts";
import type { Uploaded, UploadOptions } from "../upload/upload.ts";

/**
 * Proves a plan again, checks its robots, and flies them if `confirm` says so. Robots with no link
 * are virtual. Whatever goes wrong, it resolves, once the robots are down and the log is closed.
 */
export async function fly(plan: Plan, options: FlyOptions = {}): Promise<Flown> {
  return (await import("../fly/fly.ts")).flyPlan(plan, options);
}

/**
 * Sends each PX4 vehicle that has a link its fence and its waypoint mission, and reads them back. It
 * arms nothing. Compile the plan with the target `qgc`, which leaves room for straight lines.
 */
export async function upload(plan: Plan, options: UploadOptions = {}): Promise<Uploaded> {
  return (await import("../upload/upload.ts")).uploadPlan(plan, options);
}
