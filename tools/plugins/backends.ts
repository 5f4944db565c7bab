import type { Mission } from "../../compiler/ir/mission.ts";
import type { Backends } from "../../runtime/planning/backends.ts";
import { BACKENDS } from "../../runtime/registry.ts";
import type { Identity } from "./caller.ts";
import type { Inspected } from "./inspect.ts";
import { adaptPlanner } from "./planner.ts";
import { adaptStrategy } from "./strategy.ts";

/** The built-in backends, and those of some plugins in which no fault was found. */
export function backendsWith(plugins: readonly Inspected[], mission: Mission): Backends {
  const planner = new Map(BACKENDS.planner);
  const strategies = { control: new Map(BACKENDS.control), avoidance: new Map(BACKENDS.avoidance) };
  for (const { plugin, file } of plugins) {
    const identify = (kind: string, name: string): Identity => {
      return { kind, name, path: plugin.file, file };
    };
    for (const [name, own] of Object.entries(plugin.planner ?? {})) {
      planner.set(name, adaptPlanner(own, identify("planner", name)));
    }
    for (const kind of ["control", "avoidance"] as const) {
      for (const [name, own] of Object.entries(plugin[kind] ?? {})) {
        strategies[kind].set(name, adaptStrategy(own, identify(kind, name), mission));
      }
    }
  }
  return { ...BACKENDS, planner, ...strategies };
}
