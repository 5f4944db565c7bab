// Keeps each open file's verdict up to date: its check at once, and its proof in the background.
import { type Diagnostic, hasErrors } from "../../compiler/ir/diagnostic.ts";
import type { Answer, Job, StepFigures } from "../background/job.ts";
import { BackgroundThread } from "../background/thread.ts";
import { problemOf } from "../cli/problem.ts";
import type { Preview } from "../preview/server.ts";
import type { Analysis } from "./analysis.ts";
import type { Board } from "./diagnostics.ts";
import type { Workspace } from "./workspace.ts";

/** Milliseconds without a keystroke after which planning begins. */
const PAUSE = 250;

/** A file's live replay, and the mission that it shows. */
export interface Showing {
  preview: Preview;
  mission?: string;
}

export class Judge {
  /** By path, for the present text. */
  readonly steps = new Map<string, StepFigures[]>();
  readonly showings = new Map<string, Showing>();
  private readonly workspace: Workspace;
  private readonly board: Board;
  private readonly settings: Pick<Job, "seed" | "pluginFiles">;
  private readonly onSteps: () => void;
  private readonly thread = new BackgroundThread();
  private readonly unchecked = new Set<string>();
  /** The last is planned first, and stays here until it is done. */
  private readonly unplanned = new Set<string>();
  private planning: string | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    workspace: Workspace,
    board: Board,
    settings: Judge["settings"],
    onSteps: () => void,
  ) {
    [this.workspace, this.board, this.settings, this.onSteps] = [
      workspace,
      board,
      settings,
      onSteps,
    ];
  }

  /** Edits that arrive together are checked once. */
  review(paths: readonly string[]): void {
    if (paths.length === 0) return;
    if (paths.some((path) => path === this.planning)) this.thread.cancel();
    if (this.unchecked.size === 0) setImmediate(() => this.check());
    for (const path of paths) {
      this.unchecked.add(path);
      this.unplanned.delete(path);
      this.unplanned.add(path);
      this.steps.delete(path);
      this.showings.get(path)?.preview.expect();
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.planNext(), PAUSE);
  }

  /** Brings the board up to the texts. */
  check(): void {
    for (const path of this.unchecked) {
      this.unchecked.delete(path);
      if (this.workspace.buffers.has(path))
        this.board.set(path, this.workspace.quickDiagnosticsOf(path));
      else this.forget(path);
    }
  }

  private forget(path: string): void {
    this.board.set(path, []);
    this.unplanned.delete(path);
    this.stopShowing(path);
  }

  stopShowing(path: string): void {
    this.showings.get(path)?.preview.close();
    this.showings.delete(path);
  }

  private planNext(): void {
    this.check();
    const path = [...this.unplanned].at(-1);
    if (path === undefined || (path === this.planning && this.thread.isBusy)) return;
    const [analysis, showing] = [this.workspace.analysisOf(path), this.showings.get(path)];
    const { names, diagnostics } = analysis.checked;
    const hear = this.listenerFor(analysis);
    this.board.set(path, diagnostics);
    if (!showing && (hasErrors(diagnostics) || names.length === 0)) return hear({ kind: "done" });
    this.planning = path;
    const first = names.find((name) => name === showing?.mission) ?? names.at(0);
    const missions = [first, ...names.filter((name) => name !== first)];
    const replay = showing && { conditions: {}, run: 1 };
    this.thread.start(
      { ...this.settings, path, missions, replay, buffers: this.workspace.buffers },
      hear,
    );
  }

  private listenerFor({ path, checked, module }: Analysis): (answer: Answer) => void {
    const [found, steps]: [Diagnostic[], StepFigures[]] = [[...checked.diagnostics], []];
    return (answer) => {
      this.showings.get(path)?.preview.hear(answer);
      if (answer.kind === "plan") {
        // A file of declarations is shown as empty, and is not at fault for it.
        found.push(...answer.diagnostics.filter(({ code }) => code !== "no-mission"));
        steps.push(...answer.steps);
        this.steps.set(path, steps);
        this.board.set(path, found);
        this.onSteps();
      } else if (answer.kind === "failure" && module) {
        const span = module.source.spanOf(
          module.missions.at(0)?.declaration.name ?? { start: 0, end: 0 },
        );
        this.board.set(path, [...found, { ...problemOf(answer.message), span }]);
      } else if (answer.kind === "done") {
        this.unplanned.delete(path);
        this.planNext();
      }
    };
  }
}
