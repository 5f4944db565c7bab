// A* over the homotopy classes of a coordination space. Its cells grow exponentially with the
// robots, and so do the moves from each; a node here is instead a side for some of the obstacles.
import FlatQueue from "flatqueue";
import type { Conflict, Order } from "./conflicts.ts";
import type { Timetable } from "./timetable.ts";
import type { Traversal } from "./traversal.ts";

/** Some orders, the newest first. */
interface Branch {
  order: Order;
  parent?: Branch;
}

/** The two sides of an obstacle that the earliest times run into. */
interface Fork {
  better: Order;
  worse: Order;
  /** That of the worse side. */
  slack: number;
}

/**
 * Leaving out the obstacles that have no side yet gives an admissible estimate of the arrivals.
 * From the node with the best estimate it follows the better sides down, and queues the others.
 */
export const astarTraversal: Traversal = (space, target, { timetable, budget, effort }) => {
  const { courses, encounters, hint } = space;
  const conflicts: Conflict[] = [];
  for (const encounter of encounters) conflicts.push(...encounter.conflicts);
  const open = new FlatQueue<Branch>();
  const floor = Math.max(0, budget.left - effort);

  const descend = (given: readonly Order[], from?: Branch, queues = true): boolean => {
    budget.spend(conflicts.length + 8);
    if (!timetable.reset(courses, target, given)) return false;
    if (from && !timetable.impose(from.order)) return false;
    const taken = new Set(given);
    if (from) taken.add(from.order);
    const undecided = conflicts.filter((orders) => !taken.has(orders[0]) && !taken.has(orders[1]));
    let branch = from;
    const take = (order: Order): boolean => {
      branch = { order, parent: branch };
      return timetable.impose(order);
    };
    let fork = nextFork(timetable, undecided, take);
    while (typeof fork !== "boolean" && !budget.spent) {
      const [{ better, worse, slack }, parent] = [fork, branch];
      fork = take(better) && nextFork(timetable, undecided, take);
      // Where one side is a dead end, the other is taken at once.
      if (queues) open.push({ order: worse, parent }, fork === false ? -Infinity : -slack);
      timetable.charge();
    }
    return fork === true;
  };

  let found = (hint.length > 0 && descend(hint, undefined, false)) || descend([]);
  for (timetable.charge(); !found && open.length > 0 && budget.left > floor; timetable.charge()) {
    const branch = open.pop()!;
    found = descend(ordersOf(branch.parent), branch);
  }
  if (found) return timetable.timing();
  return open.length > 0 || budget.spent ? "gave up" : "none";
};

function ordersOf(last: Branch | undefined): Order[] {
  const orders: Order[] = [];
  for (let branch = last; branch; branch = branch.parent) orders.push(branch.order);
  return orders;
}

/**
 * Takes every order that has no alternative, and then the tightest conflict off the list. True if
 * the earliest times are clear as they stand, and false if the target cannot be met.
 */
function nextFork(
  timetable: Timetable,
  undecided: Conflict[],
  take: (order: Order) => boolean,
): Fork | boolean {
  const remove = (at: number): void => {
    undecided[at] = undecided[undecided.length - 1];
    undecided.pop();
  };
  for (;;) {
    let fork: Fork | undefined;
    let place = -1;
    let least = Infinity;
    let forced = false;
    for (let at = undecided.length - 1; at >= 0; at--) {
      const one = undecided[at][0];
      const other = undecided[at].length > 1 ? undecided[at][1] : undefined;
      const slack = timetable.slackOf(one);
      const { kept } = timetable;
      const otherSlack = other ? timetable.slackOf(other) : -1;
      if (slack < 0 && otherSlack < 0) return false;
      if (slack < 0 || otherSlack < 0) {
        if (!take(slack < 0 ? other! : one)) return false;
        remove(at);
        forced = true;
      } else if (!kept && !timetable.kept && Math.max(slack, otherSlack) < least) {
        least = Math.max(slack, otherSlack);
        place = at;
        fork =
          slack >= otherSlack
            ? { better: one, worse: other!, slack: otherSlack }
            : { better: other!, worse: one, slack };
      }
    }
    if (forced) continue;
    if (fork) remove(place);
    return fork ?? true;
  }
}
