import { counted } from "../../compiler/ir/format.ts";
import { shellWord } from "../cli/shell.ts";
import { indented } from "../cli/terminal/conditions.ts";
import { styleOf } from "../cli/terminal/style.ts";
import { table } from "../cli/terminal/table.ts";
import { printable } from "../cli/terminal/text.ts";
import { describeIncident, isGrave, type NamedIncident } from "./outcome.ts";

export interface Listening {
  mission: string;
  robots: { name: string; link: string }[];
  /** The names of the robots that are not emulated. */
  absent: string[];
  /** The words after `skein`. */
  fly: string[];
}

/**
 * Tells what happens while the emulator runs. With `--json`, standard output is kept for the
 * outcome, and each event is a JSON line on standard error.
 */
export class Herald {
  private readonly isJson: boolean;
  private readonly style = styleOf(process.stdout);

  constructor(isJson = false) {
    this.isJson = isJson;
  }

  listening(listening: Listening): void {
    const { mission, robots, absent, fly } = listening;
    const { bold, cyan } = this.style.colours;
    const rows = robots.map(({ name, link }) => [printable(name), link]);
    const others = `${counted(absent.length, "other robot")} will be virtual, and unseen from here`;
    this.tell({ event: "listening", ...listening }, [
      bold(`emulating ${counted(robots.length, "robot")} of ${printable(mission)}`),
      table(rows, "ll"),
      ...(absent.length > 0 ? indented(others, this.style) : []),
      "\nIn another terminal, run:",
      `  ${cyan(printable(["skein", ...fly].map(shellWord).join(" ")))}`,
      "\nCtrl-C stops the emulator.\n",
    ]);
  }

  incident(incident: NamedIncident): void {
    const { red, yellow } = this.style.colours;
    const mark = isGrave(incident) ? red("✗") : yellow("!");
    this.tell({ event: "incident", ...incident }, [
      `${mark} ${printable(describeIncident(incident))}`,
    ]);
  }

  private tell(event: object, lines: string[]): void {
    if (this.isJson) process.stderr.write(`${JSON.stringify(event)}\n`);
    else process.stdout.write(`${lines.join("\n")}\n`);
  }
}
