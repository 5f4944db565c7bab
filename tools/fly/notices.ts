// What an operator is told before arming, besides the checks.
import { counted, formatList } from "../../compiler/ir/format.ts";
import { stepsOf, vehicleOf } from "../../compiler/ir/mission.ts";
import type { Leg, Plan } from "../../compiler/ir/plan.ts";
import { quoted } from "../../compiler/wording.ts";
import { reachOf } from "../../runtime/sensing/senses.ts";
import { sourcesOf } from "../../runtime/sensing/signals.ts";

/** `measured` are the sources whose signal comes from outside. With `own`, no other robot is flown here. */
export function noticesOf(plan: Plan, measured: readonly string[], own?: number): string[] {
  const { mission, legs } = plan;
  const virtual = mission.robots.filter(({ link }) => !link).map(({ name }) => name);
  const real = [...mission.robots.keys()].filter((robot) => mission.robots[robot].link);
  const senses = real.some((robot) => reachOf(vehicleOf(mission, robot)) > 0);
  const hidden = mission.world.obstacles.filter((obstacle) => obstacle.hidden).length;
  const sources = sourcesOf(stepsOf(mission.body)).map(({ name }) =>
    measured.includes(name)
      ? `the signal of ${quoted(name)} is measured, outside Skein`
      : `the source ${quoted(name)} is virtual: its signal is computed from each robot's position`,
  );
  const [proven, rehearsed] = (["proven", "rehearsed"] as const).map((wanted) =>
    legs.filter(({ status }) => (own === undefined ? status : "rehearsed") === wanted),
  );
  return [
    own !== undefined &&
      `this process flies ${mission.robots[own].name}${real.length === 0 ? ", which has no link and is virtual" : ""}; each of the others has its own`,
    own === undefined &&
      real.length === 0 &&
      "no robot has a link, so all are virtual and nothing real will move",
    own === undefined &&
      real.length > 0 &&
      virtual.length > 0 &&
      `virtual, with no link, and flown in the simulator beside the real robots: ${formatList(virtual, 8)}`,
    senses &&
      `all-round sensing is virtual: it finds ${hidden > 0 ? `the map's ${counted(hidden, "hidden shape")}` : "only a map's hidden shapes"}, and nothing in the real room`,
    ...sources,
    proven.length > 0 && `proven: ${listLegs(proven)}`,
    rehearsed.length > 0 &&
      `${own === undefined ? "not proven, but rehearsed and" : "with no shared clock the proof does not hold, so these are"} flown under the guard: ${listLegs(rehearsed)}`,
  ].filter((notice) => notice !== false);
}

export function nameLeg({ step, line }: Pick<Leg, "step" | "line">): string {
  return `${step} (line ${line})`;
}

function listLegs(legs: readonly Leg[]): string {
  return formatList([...new Set(legs.map(nameLeg))], 12);
}
