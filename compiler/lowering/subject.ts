// The robots that a step is given to.
import type { Step } from "../../grammar/tree.ts";
import { conform } from "../evaluation/conform.ts";
import type { Scope } from "../evaluation/scope.ts";
import { quoted } from "../wording.ts";
import type { Roster } from "./roster.ts";

/** A swarm or a part of one, a list of those, or `all`. */
export function subjectOf({ subject }: Step, scope: Scope, roster: Roster): number[] | undefined {
  if (subject.kind === "name" && subject.text === "all") {
    for (const binding of roster.bindings) scope.program.used.add(binding);
    return roster.isComplete && roster.robots.length > 0 ? [...roster.robots.keys()] : undefined;
  }
  const value = scope.evaluate(subject, { kind: "robots" });
  const isTeam = value.kind === "list" && value.items.some(({ kind }) => kind === "robots");
  const robots: number[] = [];
  for (const item of isTeam ? value.items : [value]) {
    const part = conform(item, { kind: "robots" }, subject, scope, "the subject of a step");
    if (part.kind !== "robots") return undefined;
    scope.spend(isTeam ? part.indices.length : 0, subject);
    for (const robot of roster.indicesOf(part)) robots.push(robot);
  }
  if (robots.length === 0) {
    scope.refuse("no-robots", subject, "this slice has no robots", {
      hint: "a slice leaves out its end: `1..2` is robot 1 alone",
    });
    return undefined;
  }
  const seen = new Set<number>();
  const twice = isTeam ? robots.find((robot) => seen.size === seen.add(robot).size) : undefined;
  if (twice === undefined) return robots;
  scope.refuse("wrong-count", subject, `this list has ${quoted(roster.robots[twice].name)} twice`, {
    hint: "name each robot once",
  });
  return undefined;
}
