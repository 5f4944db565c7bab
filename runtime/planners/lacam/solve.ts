// Finds a first solution on one roadmap, then betters it as far as is worth the time or is asked for.
import { Budget, Deadline, type Stopwatch } from "../budget.ts";
import type { Search } from "../planner.ts";
import type { Random } from "../random.ts";
import { Guides } from "./guides.ts";
import { UNREACHED } from "./hop-tables.ts";
import type { Instance } from "./instance.ts";
import { makespanOf, type Path, stepsAlone, sumOfCostsOf } from "./paths.ts";
import { refine } from "./refine/refine.ts";
import { searchConfigurations } from "./search.ts";

/** The time until which the user would have a solution bettered. */
export interface Term {
  clock: Stopwatch;
  end: number;
}

/** Each is so much work, and so much more for each robot. */
const WORK = {
  search: [1_500_000, 60_000],
  guides: [500_000, 15_000],
  refining: [300_000, 5_000],
} as const;
/** Further searches, in the hope of a shorter solution, may spend this much between them. */
const RETRYING_WORK = 1_500_000;
const MOST_RETRIES = 23;
/** A solution within this multiple of the longest way alone is not worth a crowd's wait to shorten. */
const PROMPT = 1.1;
/** Up to this many robots, it is refined even so. */
const FEW = 64;
/** The multiple of the makespan that a lower sum of costs may be bought with. */
const LATER = 1.05;

export function solve(
  instance: Instance,
  { random, budget }: Search,
  term?: Term,
): readonly Path[] | undefined {
  const fewest = stepsAlone(instance).reduce((most, steps) => Math.max(most, steps), 0);
  if (fewest >= UNREACHED) return undefined;
  const allowance = Math.min(budget.left, workOn(instance, "search"));
  const share = new Budget(allowance);
  const first = searchConfigurations(instance, random, share);
  const cost = allowance - share.left;
  budget.spend(cost);
  if (!first || (term && term.clock() >= term.end)) return first;

  if (instance.isSecond) return retry(instance, first, fewest, random);
  const unguided = cost < RETRYING_WORK / 2 ? retry(instance, first, fewest, random) : first;
  return term
    ? betterWithin(term, instance, unguided, random)
    : better(instance, unguided, fewest, random);
}

function workOn({ starts }: Instance, stage: keyof typeof WORK): number {
  return WORK[stage][0] + WORK[stage][1] * starts.length;
}

function retry(instance: Instance, first: Path[], fewest: number, random: Random): Path[] {
  const budget = new Budget(RETRYING_WORK);
  let best = first;
  for (let count = 0; count < MOST_RETRIES && makespanOf(best) > fewest; count++) {
    const paths = searchConfigurations(instance, random, budget);
    if (!paths) break;
    if (makespanOf(paths) < makespanOf(best)) best = paths;
  }
  return best;
}

/** A step lasts until its last robot is there, so little is kept that ends later. */
function better(
  instance: Instance,
  unguided: Path[],
  fewest: number,
  random: Random,
): readonly Path[] {
  const isFew = unguided.length <= FEW;
  const terms = { aim: fewest, most: isFew ? Math.ceil(LATER * fewest) : 0 };
  const polish = (paths: Path[]): readonly Path[] =>
    refine(instance, paths, terms, random, new Budget(workOn(instance, "refining")));
  const fallback = (): readonly Path[] => (isFew ? polish(unguided) : unguided);
  if (makespanOf(unguided) <= PROMPT * fewest) return fallback();
  const guiding = new Budget(workOn(instance, "guides"));
  const guided = guide(instance, unguided, random, guiding, new Budget(workOn(instance, "search")));
  const polished = polish(guided);
  return makespanOf(polished) <= makespanOf(unguided) ? polished : fallback();
}

function betterWithin(
  { clock, end }: Term,
  instance: Instance,
  unguided: Path[],
  random: Random,
): readonly Path[] {
  const until = (share: number): Deadline =>
    new Deadline(clock, end - (1 - share) * (end - clock()));
  const aim = makespanOf(unguided);
  const guided = guide(instance, unguided, random, until(0.5), until(0.75));
  return refine(instance, guided, { aim, most: Math.ceil(LATER * aim) }, random, until(1));
}

/** Searches again with guide paths for as long as `guiding` lasts, and keeps the cheaper solution. */
function guide(
  instance: Instance,
  unguided: Path[],
  random: Random,
  guiding: Budget,
  searching: Budget,
): Path[] {
  // Guide paths know only of shared nodes and edges.
  if (!instance.bodies.areRoomy) return unguided;
  const guided = searchConfigurations(
    instance,
    random,
    searching,
    new Guides(instance, random, guiding),
  );
  return guided && sumOfCostsOf(guided) < sumOfCostsOf(unguided) ? guided : unguided;
}
