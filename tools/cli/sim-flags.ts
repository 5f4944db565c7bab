import { isAbsolute, relative } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { formatList } from "../../compiler/ir/format.ts";
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { quoted } from "../../compiler/wording.ts";
import { nearName } from "../../grammar/near-name.ts";
import type { Conditions, Shard } from "../campaign/campaign.ts";
import { MOST_JOBS, MOST_RUNS } from "../campaign/limits.ts";
import { append, type OutputFlags } from "./flags.ts";
import { UsageError } from "./problem.ts";
import { type Measure, parseQuantity } from "./quantity.ts";
import { pathWord, shellWord } from "./shell.ts";

const MEASURES = {
  latency: { example: "700ms", most: "10s", units: ["ms", "s"] },
  noise: { example: "2cm", most: "10m", units: ["cm", "m"] },
  loss: { example: "10%", most: "100%", units: ["%"] },
  wind: { example: "1m/s", most: "50m/s", units: ["m/s"] },
  battery: { example: "30%", most: "100%", units: ["%"] },
} satisfies Record<string, Measure>;
const CUT_TIME: Measure = { example: "20s", most: "1000h", units: ["s"] };

type Measured = keyof typeof MEASURES;
const MEASURED = Object.keys(MEASURES) as Measured[];

/** The flags whose value ends in a unit. */
export const CONDITION_FLAGS = [...MEASURED, "cut"].map((name) => `--${name}`);

/** Quantities are kept as they were typed, so that a command made of them means exactly the same. */
export interface DisturbanceFlags extends Partial<Record<Measured, string>> {
  cut?: string[];
}

export interface SimFlags extends OutputFlags, DisturbanceFlags {
  model?: Conditions["model"];
  guard: boolean;
  live?: boolean;
  watch?: boolean;
  run?: number;
  runs?: number;
  jobs?: number;
  shard?: Shard;
}

export function withDisturbanceFlags(command: Command): Command {
  return command
    .option("--latency <time>", "the delay of the link, as in 700ms")
    .option("--noise <length>", "the standard deviation of a position fix, as in 2cm")
    .option("--loss <share>", "the share of messages that are lost, as in 10%")
    .option("--wind <speed>", "the speed of the wind, as in 1m/s")
    .option("--battery <share>", "the charge at the start, as in 30%")
    .option("--cut <robot@time>", "cut a link, as in 'scouts[2]@20s'; may be repeated", append);
}

export function withSimFlags(command: Command): Command {
  command
    .optionsGroup("Conditions:")
    .addOption(
      new Option(
        "--model <name>",
        "how robots move (default: dynamic, but for large swarms)",
      ).choices(["dynamic", "kinematic"]),
    );
  return withDisturbanceFlags(command)
    .option("--live", "run the strategies of baked legs, in place of their proven paths")
    .option("--no-guard", "fly live with nothing to prevent a collision")
    .optionsGroup("Campaigns:")
    .option("--runs <count>", "fly this many runs, each with its own seed", upTo(MOST_RUNS))
    .option("--jobs <count>", "threads to fly them on (default: one a core)", upTo(MOST_JOBS))
    .option("--shard <k/n>", "fly the kth of n shares of them, for `skein merge`", parseShard)
    .option("--run <number>", "replay one run of a campaign", upTo(MOST_RUNS));
}

function upTo(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It is a whole number from 1 to ${most}.`);
  };
}

function parseShard(text: string): Shard {
  const [, index, count] = Array.from(/^(\d+)\/(\d+)$/.exec(text) ?? [], Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError(
    index === 0
      ? "Shards count from 1, so add 1 to an array's id that counts from 0."
      : "Write k/n, with k from 1 to n, as in 2/8.",
  );
}

/** Refuses a campaign's flags where they do not go together. */
export function checkCampaignFlags({ run, runs, jobs, shard }: SimFlags): void {
  if (runs === undefined) {
    if (jobs === undefined && shard === undefined) return;
    const message = `\`--${shard ? "shard" : "jobs"}\` is for a campaign`;
    throw new UsageError("bad-usage", message, "say how many runs it has, as in `--runs 100`");
  }
  if (run !== undefined) {
    const hint = "`--runs` flies a campaign, and `--run` replays one of its runs: leave one out";
    throw new UsageError("bad-usage", "`--run` and `--runs` do not go together", hint);
  }
  if (shard && shard.count > runs) {
    const message = `\`--shard\` makes ${shard.count} shares of only ${runs}`;
    throw new UsageError("bad-usage", message, "`--runs` is the number in the whole campaign");
  }
}

export function conditionsOf(flags: SimFlags): Partial<Conditions> {
  const { cuts, ...measured } = disturbancesOf(flags);
  return { model: flags.model, ...measured, guard: flags.guard, live: flags.live, cuts };
}

export function disturbancesOf(
  flags: DisturbanceFlags,
): Partial<Pick<Conditions, Measured | "cuts">> {
  const measure = (name: Measured): number | undefined => {
    const text = flags[name];
    if (text === undefined) return undefined;
    return parseQuantity(text, MEASURES[name], (value) => `--${name} ${value}`);
  };
  return {
    ...Object.fromEntries(MEASURED.map((name) => [name, measure(name)])),
    cuts: (flags.cut ?? [])
      .map(parseCut)
      .sort((a, b) => a.time - b.time || (a.robot < b.robot ? -1 : 1)),
  };
}

function parseCut(text: string): Conditions["cuts"][number] {
  const [, robot, time] = /^\s*([^@]*[^@\s])\s*@(.*)$/s.exec(text) ?? [];
  if (robot === undefined) {
    const message = `${quoted(`--cut ${text}`)} needs a robot and a time`;
    throw new UsageError("bad-usage", message, "write it as in `--cut 'scouts[2]@20s'`");
  }
  const usage = (value: string): string => `--cut ${shellWord(`${robot}@${value}`)}`;
  return { robot, time: parseQuantity(time, CUT_TIME, usage) };
}

export function checkCuts({ cuts = [] }: Partial<Conditions>, { robots }: Plan | Mission): void {
  const names = robots.map(({ name }) => name);
  const stranger = cuts.find(({ robot }) => !names.includes(robot))?.robot;
  if (stranger === undefined) return;
  const meant = /\[\d+]$/.test(stranger) ? undefined : nearName(stranger, names);
  throw new UsageError(
    "bad-usage",
    `\`--cut\` names ${quoted(stranger)}, and the mission has no such robot`,
    meant ? `did you mean ${quoted(meant)}?` : `it has ${formatList(names.map(quoted))}`,
  );
}

/** The words after `skein sim` that give this plan and these conditions again. */
export function argumentsOf(file: string, flags: SimFlags): string[] {
  // No file that Skein writes says where the project lies.
  const local = (path: string): string => pathWord(isAbsolute(path) ? relative(".", path) : path);
  const each = (flag: string, ...values: (string | undefined)[]): string[] =>
    values.flatMap((value) => (value === undefined ? [] : [`--${flag}`, value]));
  const settings = Object.entries(flags.set ?? {}).map(([name, value]) => `${name}=${value}`);
  return [
    local(file),
    ...each("mission", flags.mission),
    ...each("set", ...settings),
    ...each("plugin", ...(flags.plugin ?? []).map(local)),
    ...(flags.seed === 0 ? [] : each("seed", String(flags.seed))),
    ...each("model", flags.model),
    ...MEASURED.flatMap((name) => each(name, flags[name])),
    ...each("cut", ...(flags.cut ?? [])),
    ...(flags.live ? ["--live"] : []),
    ...(flags.guard ? [] : ["--no-guard"]),
  ];
}
