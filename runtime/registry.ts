// Every `extern` step and backend of the stdlib that the runtime acts on, under its declared name.
import * as agishev from "./lists/agishev.ts";
import * as crowds from "./lists/crowds.ts";
import * as mohr from "./lists/mohr.ts";
import * as zamzam from "./lists/zamzam.ts";
import { lacam } from "./planners/lacam/lacam.ts";
import { pareto } from "./planners/pareto/pareto.ts";
import type { Planner } from "./planners/planner.ts";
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
import type { StepPlanner } from "./steps/step.ts";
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
  ["survey", survey],
  ["play", play],
  ["light", action],
  ["photograph", action],
  ["wait", wait],
  ...zamzam.STEPS,
  ...mohr.STEPS,
]);

export const BACKENDS: Backends = {
  planner: new Map<string, Planner>([
    ["shortest", shortest],
    ["astar", astar],
    ["rrt", rrt],
    ["rrt_star", rrtStar],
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
  control: new Map([zamzam, agishev, crowds, mohr].flatMap((each) => each.CONTROLS)),
  avoidance: new Map([zamzam, agishev, crowds, mohr].flatMap((each) => each.AVOIDANCE)),
};
