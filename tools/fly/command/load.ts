// The plan that `skein fly` is to fly, from either kind of file, with the links of the command line.
import { FormatError } from "../../../compiler/formats/file.ts";
import { LIMITS } from "../../../compiler/formats/limits.ts";
import { parseTextFile } from "../../../compiler/formats/text.ts";
import type { Diagnostic } from "../../../compiler/ir/diagnostic.ts";
import { counted } from "../../../compiler/ir/format.ts";
import type { Mission } from "../../../compiler/ir/mission.ts";
import { namesFleet, overrideLinks, readFleet, VIRTUAL } from "../../../compiler/links.ts";
import { check, compile, type CompileOptions, type Plan, type Plugin } from "../../../index.ts";
import type { MissionFlags } from "../../cli/flags.ts";
import { type Problem, problemsOf, UsageError } from "../../cli/problem.ts";
import type { Context } from "../../cli/session.ts";
import { readFromDisk } from "../../read-from-disk.ts";
import { parsePlan } from "../../verify/documents.ts";
import { holdsPlan } from "../../verify/plan-file.ts";
import { complaintsOf } from "../../verify/verdict.ts";

export interface LoadFlags extends MissionFlags {
  links?: string[];
}

export interface Loaded {
  plan?: Plan;
  problems: Problem[];
  sources: ReadonlyMap<string, string>;
  /** Puts what is said of the plan later at its place. */
  place(this: void, diagnostics: readonly Diagnostic[]): Problem[];
}

export async function load(
  file: string,
  flags: LoadFlags & Pick<CompileOptions, "target">,
  plugins: readonly Plugin[],
  { progress }: Context,
): Promise<Loaded> {
  try {
    if (!/\.mission$/i.test(file) && holdsPlan(file, readFromDisk)) return loadPlan(file, flags);
    const options = { ...flags, plugins };
    const mission = flags.links && check(file, options).mission;
    const links = mission && relink(mission, flags.links!).links;
    const { plan, sources, diagnostics } = await compile(file, {
      ...options,
      links,
      onProgress: progress,
    });
    const place: Loaded["place"] = (found) => problemsOf(file, { diagnostics: found, sources });
    return { plan, sources, problems: place(diagnostics), place };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const [{ code, message, hint, span }] = complaintsOf(error);
    throw new UsageError(code, message, hint, { span });
  }
}

function loadPlan(file: string, { set, mission: name, seed, links = [] }: LoadFlags): Loaded {
  if (set || name !== undefined || seed !== 0) {
    const message = "`--set`, `--mission` and `--seed` cannot change a plan that is compiled";
    throw new UsageError("bad-usage", message, "leave them out, or fly the mission file");
  }
  const plan = parseTextFile(file, readFromDisk, LIMITS.gridBytes, parsePlan);
  const { mission } = relink(plan.mission, links);
  return {
    plan: { ...plan, mission },
    sources: new Map(),
    problems: [],
    place: (found) => [...found],
  };
}

/** Applies what `--links` says. Those with no name are the links of all the robots, in order. */
function relink(
  mission: Mission,
  words: readonly string[],
): { mission: Mission; links: Record<string, string[]> } {
  const given = new Map<string, string[]>();
  for (const word of words) {
    const [, name = "", list] = /^(?:([^=:/\\]+)=)?(.*)$/s.exec(word)!;
    const parts = namesFleet(list) ? [list] : list.split(",").map((uri) => uri.trim());
    given.set(name.trim(), [...(given.get(name.trim()) ?? []), ...parts]);
  }
  const all = given.get("");
  given.delete("");
  if (all && given.size > 0) {
    throw new UsageError("bad-usage", "some `--links` have a name and some have none", "name each");
  }
  const links = Object.fromEntries(all ? shareOut(mission, all) : given);
  const linked = overrideLinks(mission, links, readFromDisk);
  if (words.length === 0 || linked.diagnostics.length === 0)
    return { mission: linked.mission, links };
  const [{ code, message, hint }] = linked.diagnostics;
  throw new UsageError(code, `\`--links\`: ${message}`, hint);
}

function shareOut({ robots }: Mission, parts: readonly string[]): [string, string[]][] {
  if (parts.join() === VIRTUAL) return robots.map(({ name }) => [name, [VIRTUAL]]);
  const uris = parts.flatMap((part) =>
    namesFleet(part) ? readFleet(part, readFromDisk).map(({ uri }) => uri) : part,
  );
  if (uris.length === robots.length) return robots.map(({ name }, robot) => [name, [uris[robot]]]);
  throw new UsageError(
    "wrong-count",
    `\`--links\`: the mission has ${counted(robots.length, "robot")}, and is given ${counted(uris.length, "link")}`,
    `give one for each robot, or name those to change, as in \`--links '${robots[0].name}=${uris[0]}'\``,
  );
}
