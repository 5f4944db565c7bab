import type { MissionDeclaration } from "../../grammar/tree.ts";
import { walk } from "../../grammar/walk.ts";
import { isCallable } from "../evaluation/names.ts";
import type { Scope } from "../evaluation/scope.ts";
import { counted, formatList } from "../ir/format.ts";
import type { Mission, Robot } from "../ir/mission.ts";
import type { Vehicle } from "../ir/vehicle.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import type { Binding } from "../source/module.ts";
import type { Robots, Swarm } from "../values/value.ts";
import { quoted } from "../wording.ts";

/**
 * The robots of a mission, numbered as in the IR. Every swarm in scope is there, as an obstacle at
 * least, but for those that only missions on other maps name.
 */
export class Roster {
  readonly swarms: Swarm[] = [];
  readonly robots: Robot[] = [];
  readonly bindings: Binding[] = [];
  /** No swarm is missing because of an error. */
  isComplete: boolean;
  private readonly firsts = new Map<Swarm, number>();
  private readonly scope: Scope;

  constructor(mission: MissionDeclaration, scope: Scope) {
    const { module, program } = scope;
    this.scope = scope;
    this.isComplete = !module.isIncomplete && !module.doubtful.has("swarm");
    scope.spend(module.names.size + module.bindings.length, mission.name);
    const elsewhere = swarmsElsewhere(mission, scope);
    for (const binding of module.names.values()) {
      const { declaration } = binding;
      if (declaration.kind !== "description" || declaration.keyword !== "swarm") continue;
      const value = program.valueOf(binding);
      if (value.kind !== "robots") this.isComplete = false;
      else if (!elsewhere.has(value.swarm)) {
        this.enlist(value.swarm);
        this.bindings.push(binding);
      }
    }
    // A line that could not be read may have declared one.
    if (this.robots.length === 0 && module.doubtful.size > 0) this.isComplete = false;
  }

  private enlist(swarm: Swarm): number {
    const first = this.robots.length;
    if (first + swarm.starts.length > LANGUAGE_LIMITS.robots) {
      this.scope.halt(
        swarm.span,
        `a mission may have ${counted(LANGUAGE_LIMITS.robots, "robot")} at most`,
        "split it into several files",
      );
    }
    this.scope.spend(swarm.starts.length * 6, swarm.span);
    swarm.starts.forEach((start, index) => {
      const link = swarm.links?.[index];
      const name = `${swarm.name}[${index}]`;
      this.robots.push({
        name,
        swarm: this.swarms.length,
        start,
        heading: swarm.headings[index],
        ...(link && { link }),
      });
    });
    this.swarms.push(swarm);
    this.firsts.set(swarm, first);
    return first;
  }

  indicesOf({ swarm, indices }: Robots): number[] {
    const first = this.firsts.get(swarm) ?? this.enlist(swarm);
    return indices.map((index) => first + index);
  }

  vehicleOf(robot: number): Vehicle {
    return this.swarms[this.robots[robot].swarm].vehicle;
  }

  /** Each kind once. */
  vehiclesOf(robots: readonly number[]): Vehicle[] {
    const vehicles = new Set<Vehicle>();
    for (const robot of robots) vehicles.add(this.vehicleOf(robot));
    return [...vehicles];
  }

  /** Names whole swarms where it can: "`scouts` and `crew[2]`". */
  describe(robots: readonly number[]): string {
    const bySwarm = new Map<number, string[]>();
    for (const robot of robots) {
      const { swarm, name } = this.robots[robot];
      const names = bySwarm.get(swarm) ?? [];
      if (names.push(name) === 1) bySwarm.set(swarm, names);
    }
    const names = [...bySwarm].flatMap(([index, own]) =>
      own.length === this.swarms[index].starts.length ? this.swarms[index].name : own,
    );
    return formatList(names.map(quoted));
  }

  lower(): Pick<Mission, "vehicles" | "swarms" | "robots"> {
    const vehicles = [...new Set(this.swarms.map(({ vehicle }) => vehicle))];
    const swarms = this.swarms.map(({ name, vehicle, span }) => ({
      name,
      vehicle: vehicles.indexOf(vehicle),
      span,
    }));
    return { vehicles, swarms, robots: this.robots };
  }
}

function swarmsElsewhere(mission: MissionDeclaration, scope: Scope): Set<Swarm> {
  const missions = scope.module.missions.map(({ declaration }) => declaration);
  const isHere = ({ map }: MissionDeclaration): boolean => map.text === mission.map.text;
  if (missions.every(isHere)) return new Set();
  const named = (each: MissionDeclaration): Swarm[] => swarmsNamed(each, scope);
  const here = new Set(missions.filter(isHere).flatMap(named));
  return new Set(
    missions
      .filter((each) => !isHere(each))
      .flatMap(named)
      .filter((swarm) => !here.has(swarm)),
  );
}

function swarmsNamed({ body }: MissionDeclaration, scope: Scope): Swarm[] {
  const swarms: Swarm[] = [];
  walk(body, (node) => {
    scope.spend(10, node);
    const binding = node.kind === "name" ? scope.module.names.get(node.text) : undefined;
    const value = binding && !isCallable(binding) ? scope.program.valueOf(binding) : undefined;
    // A list is looked into only if it begins as a list of robots does.
    const isTeam = value?.kind === "list" && value.items[0]?.kind === "robots";
    scope.spend(isTeam ? value.items.length : 0, node);
    for (const item of isTeam ? value.items : [value]) {
      if (item?.kind === "robots") swarms.push(item.swarm);
    }
  });
  return swarms;
}
