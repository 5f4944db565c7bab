// What every export must get past: a file holds only motion that is known beforehand.
import { type Diagnostic, hasErrors } from "../../compiler/ir/diagnostic.ts";
import { vehicleOf } from "../../compiler/ir/mission.ts";
import type { Leg, Plan } from "../../compiler/ir/plan.ts";
import { isStanding } from "../trajectory/pieces.ts";
import type { Files, Target } from "./target.ts";

const LONGEST_STEM = 60;

export function exportPlan(
  plan: Plan,
  name: string,
  target: Target,
): { files: Files; diagnostics: Diagnostic[] } {
  const { mission } = plan;
  const isCarried = (robot: number): boolean =>
    target.only?.carries(vehicleOf(mission, robot)) ?? true;
  const robots = [...plan.robots.keys()].filter(isCarried);
  const diagnostics = [
    ...checkVehicles(plan, name, target, robots),
    ...checkLegs(plan, name, target),
  ];
  if (hasErrors(diagnostics)) return { files: {}, diagnostics };

  for (const { span } of mission.handlers) {
    diagnostics.push({
      code: "left-out",
      severity: "warning",
      message: `the \`${name}\` export leaves this handler out: a file cannot react`,
      span,
      hint: "set the failsafes of the tool that flies it, or use `skein fly`",
    });
  }
  diagnostics.push(...checkActions(plan, name, target));
  const stems = stemsOf(robots.map((robot) => plan.robots[robot].name));
  const written = target.write(
    plan,
    robots.map((robot, at) => ({ robot, stem: stems[at] })),
  );
  return { files: written.files, diagnostics: [...diagnostics, ...written.diagnostics] };
}

/** A swarm that stands still can be left out. The proof counts on one that moves to do so. */
function checkVehicles(
  plan: Plan,
  name: string,
  { only }: Target,
  carried: number[],
): Diagnostic[] {
  const { swarms, vehicles, robots } = plan.mission;
  return swarms.flatMap((swarm, index): Diagnostic[] => {
    const vehicle = vehicles[swarm.vehicle];
    if (!only || only.carries(vehicle)) return [];
    const isOwn = (robot: number): boolean => robots[robot].swarm === index;
    const moves = plan.robots.some(
      ({ pieces }, robot) => isOwn(robot) && !pieces.every(isStanding),
    );
    const clash = `\`${name}\` is for ${only.noun}, and \`${swarm.name}\` are of the vehicle \`${vehicle.name}\``;
    if (!moves && carried.length > 0) {
      const hint = "they stand still throughout: put them at their starts, as the proof has them";
      return [
        {
          code: "left-out",
          severity: "warning",
          message: `${clash}, so they get no files`,
          span: swarm.span,
          hint,
        },
      ];
    }
    const leg = plan.legs.find((each) => each.end > each.start && each.robots.some(isOwn));
    const hint = "`--target csv` carries every vehicle";
    return [
      {
        code: "not-exportable",
        severity: "error",
        message: clash,
        span: (leg ?? swarm).span,
        hint,
      },
    ];
  });
}

/** One warning for each kind of action that is lost, at the first of them. */
function checkActions({ actions, legs }: Plan, name: string, target: Target): Diagnostic[] {
  const lost = new Set(actions.map(({ action }) => action));
  for (const action of target.actions) lost.delete(action);
  return actions
    .filter(({ action }) => lost.delete(action))
    .map(({ action, line }) => ({
      code: "left-out",
      severity: "warning",
      message: `the \`${name}\` export leaves out every \`${action}\`: its files have no place for one`,
      span: (legs.find(({ step }) => step === action) ?? legs.find((leg) => leg.line === line)!)
        .span,
      hint: "their times are among the `actions` of plan.json",
    }));
}

function checkLegs({ legs }: Plan, name: string, { senses }: Target): Diagnostic[] {
  const refusalOf = ({ step, status }: Leg): Pick<Diagnostic, "message" | "hint"> | undefined => {
    if (step === "wait") {
      return {
        message: `\`wait\` cannot be exported: a \`${name}\` file has no way to wait for the operator`,
        hint: "use `hold` with a fixed time, or fly the mission with `skein fly`",
      };
    }
    if (status === "proven" || senses) return undefined;
    return {
      message: `this step cannot be exported to \`${name}\`: it needs sensing in flight, so its motion is not known beforehand`,
      hint: "fly it with `skein fly`, or make it a proven step: nothing `hidden` to sense, no `seek` and no `bake: false`",
    };
  };
  // A step in a loop is refused once.
  const refusals = new Map<string, Diagnostic>();
  for (const leg of legs) {
    const [refusal, { span }] = [refusalOf(leg), leg];
    if (refusal)
      refusals.set(JSON.stringify(span), {
        code: "not-exportable",
        severity: "error",
        span,
        ...refusal,
      });
  }
  return [...refusals.values()];
}

/** `scouts[0]` becomes `scouts_0`: a name for a file on any system, and for a robot in ROS. */
export function stemsOf(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const words =
      name
        .normalize("NFKD")
        .replace(/\p{M}/gu, "")
        .match(/[a-z\d]+/gi) ?? [];
    const tail = words.join("_").slice(-LONGEST_STEM).replace(/^_/, "");
    const isSafe = /^[a-z]/i.test(tail) && !/^(?:con|prn|aux|nul|com\d|lpt\d|all)$/i.test(tail);
    const base = isSafe ? tail : ["robot", tail].filter(Boolean).join("_");
    let stem = base;
    for (let count = 2; taken.has(stem.toLowerCase()); count++) stem = `${base}_${count}`;
    taken.add(stem.toLowerCase());
    return stem;
  });
}
