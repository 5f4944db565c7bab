// Every `extern` step and backend of the stdlib that the runtime acts on, under its declared name.
import { hybrid } from "./avoidance/hybrid.ts";
import { impedance } from "./avoidance/impedance.ts";
import { orca } from "./avoidance/orca/orca.ts";
import { potentialField } from "./avoidance/potential-field.ts";
import { repulsion } from "./avoidance/repulsion.ts";
import { shells } from "./avoidance/shells.ts";
import { slowdown } from "./avoidance/slowdown.ts";
import { wallFollow } from "./avoidance/wall-follow/wall-follow.ts";
import { consensus } from "./control/consensus.ts";
import { direct } from "./control/direct.ts";
import { flow } from "./control/flow.ts";
import { layered } from "./control/layered/layered.ts";
import { leaderFollower } from "./control/leader-follower/leader-follower.ts";
import { springs } from "./control/springs/springs.ts";
import { lacam } from "./planners/lacam/lacam.ts";
import { pareto } from "./planners/pareto/pareto.ts";
import type { Planner } from "./planners/planner.ts";
import { primitives } from "./planners/primitives/primitives.ts";
import { astar } from "./planners/route/astar.ts";
import { rrtStar } from "./planners/route/rrt-star.ts";
import { rrt } from "./planners/route/rrt.ts";
import { shortest } from "./planners/route/shortest.ts";
import type { Backends } from "./planning/backends.ts";
import { minAcceleration, minJerk, minSnap } from "./smoothing/minimum/smoothers.ts";
import { rounded } from "./smoothing/rounded.ts";
import { stopAndGo } from "./smoothing/stop-and-go.ts";
import { action, wait } from "./steps/actions.ts";
import { follow } from "./steps/follow.ts";
import { hold } from "./steps/hold.ts";
import { form, move } from "./steps/move.ts";
import { play } from "./steps/play.ts";
import { seek } from "./steps/seek.ts";
import type { StepPlanner } from "./steps/step.ts";
import { surround } from "./steps/surround.ts";
import { survey } from "./steps/survey.ts";
import { land, returnHome, takeoff } from "./steps/vertical.ts";

export const STEPS: ReadonlyMap<string, StepPlanner> = new Map([
  ["takeoff", takeoff],
  ["land", land],
  ["return", returnHome],
  ["move", move],
  ["form", form],
  ["follow", follow],
  ["hold", hold],
  ["surround", surround],
  ["seek", seek],
  ["survey", survey],
  ["play", play],
  ["light", action],
  ["photograph", action],
  ["wait", wait],
]);

export const BACKENDS: Backends = {
  planner: new Map<string, Planner>([
    ["shortest", shortest],
    ["astar", astar],
    ["rrt", rrt],
    ["rrt_star", rrtStar],
    ["primitives", primitives],
    ["lacam", lacam],
    ["pareto", pareto],
  ]),
  smoothing: new Map([
    ["rounded", rounded],
    ["min_acceleration", minAcceleration],
    ["min_jerk", minJerk],
    ["min_snap", minSnap],
    ["none", stopAndGo],
  ]),
  control: new Map([
    ["direct", direct],
    ["flow", flow],
    ["layered", layered],
    ["leader_follower", leaderFollower],
    ["springs", springs],
    ["consensus", consensus],
  ]),
  avoidance: new Map([
    ["orca", orca],
    ["potential_field", potentialField],
    ["impedance", impedance],
    ["shells", shells],
    ["hybrid", hybrid],
    ["slowdown", slowdown],
    ["repulsion", repulsion],
    ["wall_follow", wallFollow],
  ]),
};
