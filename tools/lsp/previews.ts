// Live replays of open files, unsaved edits included.
import { Preview } from "../preview/server.ts";
import type { Judge } from "./judge.ts";
import type { Workspace } from "./workspace.ts";

export class Previews {
  private readonly workspace: Workspace;
  private readonly judge: Judge;
  private readonly addresses = new WeakMap<Preview, Promise<string>>();

  constructor(workspace: Workspace, judge: Judge) {
    [this.workspace, this.judge] = [workspace, judge];
  }

  /** Gives its address. It is served until the file is closed. */
  open(path: string): Promise<string> {
    const { showings } = this.judge;
    if (!showings.has(path)) {
      const preview = new Preview(path);
      showings.set(path, { preview });
      this.addresses.set(preview, preview.listen());
      this.judge.review([path]);
    }
    return this.addresses.get(showings.get(path)!.preview)!;
  }

  /** Shows the mission that a line is in, at that line's step. Lines count from 1. */
  follow(path: string, line: number): void {
    const showing = this.judge.showings.get(path);
    const module = showing && this.workspace.analysisOf(path).module;
    if (!showing || !module) return;
    const missions = module.missions.map(({ declaration }) => ({
      name: declaration.name.text,
      ...module.source.spanOf(declaration),
    }));
    const mission = missions.find((span) => span.line <= line && line <= span.endLine)?.name;
    if (mission === undefined) return;
    showing.preview.follow(line);
    const isShown = mission === (showing.mission ?? missions[0].name);
    showing.mission = mission;
    if (!isShown) this.judge.review([path]);
  }
}
