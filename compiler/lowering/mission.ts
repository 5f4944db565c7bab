import type { MissionDeclaration } from "../../grammar/tree.ts";
import { reportLinkFaults } from "../declarations/links.ts";
import { evaluateAs } from "../evaluation/conform.ts";
import type { Scope } from "../evaluation/scope.ts";
import type { Mission } from "../ir/mission.ts";
import { findMissionLinkFaults } from "../links.ts";
import { UNKNOWN } from "../values/value.ts";
import { quoted } from "../wording.ts";
import type { Gathered } from "./context.ts";
import { checkClearance } from "./conditions.ts";
import { Flight } from "./flight.ts";
import { Roster } from "./roster.ts";
import { checkSources } from "./sources.ts";
import { checkSpacing } from "./spacing.ts";
import { lowerBody } from "./statements.ts";

/** Checks a mission and unrolls it. The result is whole only if no error has been reported. */
export function lowerMission(declaration: MissionDeclaration, outer: Scope): Mission | undefined {
  const { program, module } = outer;
  const value = evaluateAs(declaration.map, { kind: "map" }, outer, "what follows `on`");
  const map = value.kind === "map" ? value : undefined;
  const scope = outer.inFrame({ map: declaration.map.text, origin: map ? map.origin : UNKNOWN });
  const roster = new Roster(declaration, scope);
  const gathered: Gathered = {
    map,
    roster,
    requirements: {},
    handlers: [],
    arrangements: [],
    constants: new Map(),
    steps: 0,
    items: 0,
  };
  const flight = new Flight(roster, true);
  const failures = program.reporter.failures;
  const body = lowerBody(declaration.body, scope, { mission: gathered, flight });

  const { name } = declaration;
  if (roster.isComplete && roster.robots.length === 0 && program.reporter.failures === failures) {
    scope.error("no-robots", name, `the mission ${quoted(name.text)} has no robots`, {
      hint: "declare some above it: `swarm scouts { vehicle: crazyflie, start: [(0, 0)] m }`",
    });
  }
  const runs = [body, ...gathered.handlers.map((handler) => handler.body)];
  // A step that has a mistake is left out, and may have been the `seek`.
  if (program.reporter.failures === failures) checkSources(runs, scope);
  checkArrangements(gathered, scope);
  checkClearance(gathered, scope);
  const last = declaration.body.items.at(-1);
  if (last && module === program.main) flight.finish(scope.spanOf(last), name, scope);
  for (const local of gathered.constants.values())
    if (!local.isUsed) program.reportUnused(local.name, module);
  if (!map) return undefined;

  const { requirements, handlers } = gathered;
  const span = scope.spanOf({ start: declaration.start, end: declaration.map.end });
  const mission: Mission = {
    format: "skein-ir",
    version: 1,
    name: name.text,
    world: map.world,
    ...roster.lower(),
    requirements,
    handlers,
    body,
    span,
  };
  reportLinkFaults(findMissionLinkFaults(mission), scope);
  return mission;
}

function checkArrangements(
  { roster, arrangements, requirements: { separation } }: Gathered,
  scope: Scope,
): void {
  const starts = roster.swarms
    .filter(({ startsInFormation }) => separation && startsInFormation)
    .map(({ starts: slots, vehicle, span }) => ({ slots, vehicles: [vehicle], span }));
  // A loop hands over the same slots each time.
  const checked = new Map<object, object>();
  for (const arrangement of [...starts, ...arrangements]) {
    const { slots, vehicles } = arrangement;
    if (vehicles.length === 1 && checked.get(slots) === vehicles[0]) continue;
    if (vehicles.length === 1) checked.set(slots, vehicles[0]);
    checkSpacing(arrangement, scope, separation);
  }
}
