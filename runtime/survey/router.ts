import type { FreeSpace } from "../geometry/free-space.ts";
import type { Position } from "../geometry/vector.ts";
import type { Route } from "../planners/planner.ts";
import type { Survey } from "./survey.ts";

/** Goes straight where it can, and otherwise searches, once for each pair of ends. */
export class Router {
  /** How many searches it has made. */
  searches = 0;
  private readonly search: Survey["findRoute"];
  private readonly known = new Map<FreeSpace, Map<string, Route | undefined>>();

  constructor(search: Survey["findRoute"]) {
    this.search = search;
  }

  find(space: FreeSpace, from: Position, to: Position): Route | undefined {
    if (space.isClear(from, to)) return [from, to];
    if (!space.isClear(from, from) || !space.isClear(to, to)) return undefined;
    const routes = this.known.get(space) ?? new Map<string, Route | undefined>();
    this.known.set(space, routes);
    const [there, back] = [[from, to].join(), [to, from].join()];
    if (!routes.has(there)) {
      this.searches++;
      const route = this.search(space, from, to);
      routes.set(there, route).set(back, route?.toReversed());
    }
    return routes.get(there);
  }
}
