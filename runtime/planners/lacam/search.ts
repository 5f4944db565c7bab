// Lazy constraints addition search (Okumura, "LaCAM: search-based algorithm for quick multi-agent
// pathfinding", 2023): depth first over configurations. Each time that one is visited again, PIBT
// is asked for a step under the next constraint, so that in the end every step is tried.
import type { Budget } from "../budget.ts";
import type { Random } from "../random.ts";
import type { Guides } from "./guides.ts";
import type { Configuration, Instance } from "./instance.ts";
import { type Path, pathsThrough } from "./paths.ts";
import { type Constraint, Pibt } from "./pibt.ts";

interface Visit {
  configuration: Configuration;
  parent: Visit | undefined;
  depth: number;
  /** Who decides first: those that have been longest away from their goals. */
  order: Int32Array;
  /** In breadth-first order. The first constrains nothing. */
  constraints: (Constraint | undefined)[];
  tried: number;
  /** Another with the same hash. */
  twin: Visit | undefined;
}

/** In the budget's units: the time and memory of a step, and of each robot in it. */
const STEP_WORK = 60;
const ROBOT_WORK = 4;
/** Now and then a search that meets itself starts over, which gets it out of a bad corner. */
const RESTART = 0.002;

/** Paths from the starts to the goals. Nothing, if there are none or the budget ends. */
export function searchConfigurations(
  instance: Instance,
  random: Random,
  budget: Budget,
  guides?: Guides,
): Path[] | undefined {
  const { starts, goals, hops } = instance;
  const pibt = new Pibt(instance, random, budget);
  const furthestFirst = Int32Array.from(starts.keys()).sort(
    (a, b) => hops.from(b, starts[b]) - hops.from(a, starts[a]) || a - b,
  );
  const seen = new Map<number, Visit>();
  const visit = (configuration: Configuration, parent?: Visit): Visit => {
    const hash = hashOf(configuration);
    const twin = seen.get(hash);
    for (let known = twin; known; known = known.twin) {
      if (!areSame(known.configuration, configuration)) continue;
      if (parent && parent.depth + 1 < known.depth) {
        [known.parent, known.depth] = [parent, parent.depth + 1];
      }
      return random() < RESTART ? root : known;
    }
    const order = reorder(parent?.order ?? furthestFirst, furthestFirst, configuration, goals);
    const depth = parent ? parent.depth + 1 : 0;
    const created = {
      configuration,
      parent,
      depth,
      order,
      constraints: [undefined],
      tried: 0,
      twin,
    };
    seen.set(hash, created);
    return created;
  };

  const root: Visit = visit(starts);
  const open = [root];
  for (let top = open.at(-1); top && !budget.spent; top = open.at(-1)) {
    if (areSame(top.configuration, goals)) return pathsThrough(configurationsTo(top));
    if (top.tried === top.constraints.length) {
      open.pop();
      continue;
    }
    const constraint = top.constraints[top.tried++];
    branch(top, constraint, instance, random);
    budget.spend(STEP_WORK + ROBOT_WORK * starts.length);
    const { configuration, parent = top, order } = top;
    const next = pibt.step(
      parent.configuration,
      configuration,
      order,
      constraint,
      guides?.from(configuration, order),
    );
    if (next) open.push(visit(next, top));
  }
  return undefined;
}

/** Queues each way of constraining one robot more. */
function branch(
  { configuration, order, constraints }: Visit,
  rest: Constraint | undefined,
  { roadmap }: Instance,
  random: Random,
): void {
  const depth = rest?.depth ?? 0;
  if (depth === order.length) return;
  const { offsets, targets } = roadmap.graph;
  const robot = order[depth];
  const here = configuration[robot];
  const count = offsets[here + 1] - offsets[here] + 1;
  for (let made = 0, first = Math.floor(random() * count); made < count; made++) {
    const choice = (first + made) % count;
    const node = choice === 0 ? here : targets[offsets[here] + choice - 1];
    constraints.push({ robot, node, depth: depth + 1, rest });
  }
}

/** Robots at their goals go to the back, and the rest keep their order. */
function reorder(
  order: Int32Array,
  initial: Int32Array,
  configuration: Configuration,
  goals: Configuration,
): Int32Array {
  const reordered = new Int32Array(order.length);
  let size = 0;
  for (let at = 0; at < order.length; at++) {
    if (configuration[order[at]] !== goals[order[at]]) reordered[size++] = order[at];
  }
  for (let at = 0; at < order.length; at++) {
    if (configuration[initial[at]] === goals[initial[at]]) reordered[size++] = initial[at];
  }
  return reordered;
}

/** Thirty bits, which the engine keeps unboxed. */
function hashOf(configuration: Configuration): number {
  let hash = 0;
  for (let robot = 0; robot < configuration.length; robot++) {
    hash = Math.imul(hash ^ configuration[robot], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >> 2;
}

function areSame(a: Configuration, b: Configuration): boolean {
  for (let robot = 0; robot < a.length; robot++) if (a[robot] !== b[robot]) return false;
  return true;
}

function configurationsTo(last: Visit): Configuration[] {
  const path: Configuration[] = [];
  for (let each: Visit | undefined = last; each; each = each.parent) path.push(each.configuration);
  return path.reverse();
}
