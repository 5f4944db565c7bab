import type { Plan } from "../../../compiler/ir/plan.ts";
import { checklist, checksSoFar, noticeList } from "../../cli/terminal/checklist.ts";
import { headlineOf, noteLine, statusLine, statusPanel } from "../../cli/terminal/status.ts";
import type { Level } from "../../log/format.ts";
import type { Finding } from "../finding.ts";
import type { Briefing } from "../options.ts";
import type { Status } from "../status.ts";
import type { Screen } from "./screen.ts";

/** Seconds between drawings of the table, and between the lines that stand for it off a terminal. */
const [FRAME, LINE] = [0.2, 1];

/** What the operator sees, from the first check to the last tick. */
export class Display {
  private readonly plan: Plan;
  private readonly screen: Screen;
  private readonly hasKeys: boolean;
  private readonly checks: Finding[] = [];
  private isBriefed = false;
  private headline = "";
  private due = 0;

  constructor(plan: Plan, screen: Screen, hasKeys: boolean) {
    this.plan = plan;
    this.screen = screen;
    this.hasKeys = hasKeys;
    screen.show(checksSoFar(plan, [], screen.style));
  }

  check(check: Finding): void {
    this.checks.push(check);
    this.screen.show(checksSoFar(this.plan, this.checks, this.screen.style));
  }

  /** Shown once, however the checks ended. */
  brief({ checks, notices }: Briefing): void {
    const { screen, plan } = this;
    if (this.isBriefed) return;
    this.isBriefed = true;
    screen.show([]);
    if (checks.length > 0) screen.say(`${checklist(plan, checks, screen.style)}\n`);
    if (notices.length > 0) screen.say(`${noticeList(notices, screen.style)}\n`);
  }

  note(level: Level, text: string): void {
    this.screen.say(noteLine(level, text, this.screen.style));
  }

  status(status: Status): void {
    const { screen, plan } = this;
    const headline = headlineOf(status);
    const isNew = headline !== this.headline;
    if (!isNew && status.time < this.due) return;
    const period = screen.isTerminal ? FRAME : LINE;
    [this.headline, this.due] = [headline, (Math.floor(status.time / period) + 1) * period];
    if (!screen.isTerminal) return screen.say(statusLine(status));
    // The table is gone once the flight is, so its story is kept above it.
    if (isNew)
      screen.say(screen.style.colours.dim(`${status.time.toFixed(1).padStart(6)} s  ${headline}`));
    screen.show(
      statusPanel(plan, status, { ...screen.style, height: screen.height }, this.hasKeys),
    );
  }
}
