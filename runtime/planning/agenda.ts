import type { Statement, Step } from "../../compiler/ir/mission.ts";
import type { Cue } from "./manoeuvre.ts";

interface Item {
  /** Absent where branches join. */
  step?: Step;
  /** How many items must end before this one begins, and the latest that any has. */
  awaited: number;
  start: number;
  followers: Item[];
  index: number;
  /** The branch of the outermost `together` that it is in. */
  branch: number;
}

/** The steps of one statement, with which of them may begin when. */
export class Agenda {
  readonly size: number;
  /** When the statement ends, once all its steps have. */
  end: number;
  private readonly ready = new Map<number, Item>();
  private next: number;

  /** `first` is the place of its first step among the mission's. */
  constructor(statement: Statement, first: number, start: number) {
    this.next = first;
    this.end = start;
    const opening: Item = { awaited: 0, start, followers: [], index: -1, branch: 0 };
    this.add(statement, opening, undefined);
    this.size = this.next - first;
    this.release(opening, start);
  }

  /** The steps whose predecessors have all ended. */
  get cues(): (Cue & { branch: number })[] {
    return [...this.ready.values()].map(({ step, index, start, branch }) => {
      return { step: step!, index, start, branch };
    });
  }

  finish(index: number, end: number): void {
    const item = this.ready.get(index)!;
    this.ready.delete(index);
    this.release(item, end);
  }

  /** Gives the item that ends the statement. */
  private add(statement: Statement, before: Item, branch: number | undefined): Item {
    const item: Item = { awaited: 0, start: 0, followers: [], index: -1, branch: branch ?? 0 };
    let ends = [before];
    if (statement.kind === "step") [item.step, item.index] = [statement, this.next++];
    else if (statement.branches.length > 0) {
      ends = statement.branches.map((statements, place) =>
        statements.reduce((last, each) => this.add(each, last, branch ?? place), before),
      );
    }
    for (const end of ends) end.followers.push(item);
    item.awaited = ends.length;
    return item;
  }

  private release(first: Item, time: number): void {
    const ended = [{ item: first, time }];
    for (const { item, time: end } of ended) {
      this.end = Math.max(this.end, end);
      for (const follower of item.followers) {
        follower.start = Math.max(follower.start, end);
        if (--follower.awaited > 0) continue;
        if (follower.step) this.ready.set(follower.index, follower);
        else ended.push({ item: follower, time: follower.start });
      }
    }
  }
}
