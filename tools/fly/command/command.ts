// What `skein fly` does once its flags are parsed.
import { existsSync, lstatSync } from "node:fs";
import { dirname, join } from "node:path";
import { counted } from "../../../compiler/ir/format.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import { stemsOf } from "../../../runtime/export/export-plan.ts";
import { checkWritable } from "../../cli/files/write-files.ts";
import { type OutputFlags, outputFolderOf } from "../../cli/flags.ts";
import { loadPlugins } from "../../cli/plugins.ts";
import { UsageError } from "../../cli/problem.ts";
import type { Context, Outcome } from "../../cli/session.ts";
import { isTerminal } from "../../cli/terminal/style.ts";
import { readPassphrase } from "../../links/key.ts";
import { Controls } from "../controls.ts";
import { CallOff } from "../finding.ts";
import { flyPlan } from "../fly.ts";
import type { Briefing, Flown, FlyOptions } from "../options.ts";
import { debrief } from "./debrief.ts";
import { Display } from "./display.ts";
import { catchInterruptions } from "./interruptions.ts";
import { findTerminal, Keyboard, type Terminal } from "./keyboard.ts";
import { load, type LoadFlags } from "./load.ts";
import { Screen } from "./screen.ts";

export interface FlyFlags extends OutputFlags, LoadFlags {
  mocap?: string;
  signals?: string;
  log?: string;
  dryRun?: boolean;
  yes?: boolean;
  json?: boolean;
  as?: string;
  peers?: string[];
  keyFile?: string;
}

export async function flyCommand(
  file: string,
  flags: FlyFlags,
  context: Context,
): Promise<Outcome> {
  const { mocap, signals, dryRun, as } = flags;
  if (flags.peers && as === undefined) {
    throw new UsageError(
      "bad-usage",
      "`--peers` needs `--as`, to say which robot this process flies",
    );
  }
  const [key, peers] = [
    readPassphrase(flags.keyFile),
    flags.peers?.flatMap((list) => list.split(",")),
  ];
  const isInputTaken = [mocap, signals].some((name) => name === "-" || name === "/dev/stdin");
  if (isInputTaken && process.stdin.isTTY) {
    const message = "standard input is the keyboard, and no tracker";
    throw new UsageError("bad-usage", message, "pipe one in: `tracker | skein fly FILE --mocap -`");
  }
  const terminal = dryRun ? undefined : findTerminal(isInputTaken);
  if (!terminal && !dryRun && !flags.yes) {
    const message = "there is no terminal at which to confirm the flight";
    const hint = "`--yes` arms without asking, and `--dry-run` only checks";
    throw new UsageError("not-confirmed", message, hint);
  }
  const log = dryRun ? undefined : chooseLog(file, flags);
  const plugins = await loadPlugins(flags.plugin);
  const loaded = await load(file, flags, plugins, context);
  const { plan, sources, problems } = loaded;
  if (!plan) return { problems, data: { files: [] } };

  const options = { mocap, signals, dryRun, log, plugins, sources, path: file, as, peers, key };
  const warnings = problems.map(({ message }) => message);
  return debrief(plan, loaded, await attend(plan, options, flags, terminal, warnings));
}

/** Flies with the operator's screen and keys, and with the process kept from ending. */
async function attend(
  plan: Plan,
  options: FlyOptions,
  { yes, json }: FlyFlags,
  terminal: Terminal | undefined,
  warnings: readonly string[],
): Promise<Flown> {
  const [landing, controls] = [new AbortController(), new Controls()];
  const restore = catchInterruptions(landing);
  // What is left of the progress line.
  if (isTerminal(process.stderr)) process.stderr.write("\r\x1b[K");
  const screen = new Screen(json ? process.stderr : process.stdout, () =>
    landing.abort(new CallOff({ code: "aborted", message: "the output is closed" })),
  );
  const keyboard = terminal && new Keyboard(terminal, { controls, land: () => landing.abort() });
  const display = new Display(plan, screen, keyboard !== undefined);
  for (const warning of warnings) display.note("warning", warning);

  const confirm = async (briefing: Briefing): Promise<boolean> => {
    display.brief(briefing);
    if (!yes && !(await ask(plan, options.as, keyboard!, screen))) return false;
    if (keyboard) keyboard.isLive = true;
    screen.show(["Arming…"]);
    return true;
  };
  try {
    const flown = await flyPlan(plan, {
      ...options,
      confirm,
      signal: landing.signal,
      controls: keyboard && controls,
      onCheck: (check) => display.check(check),
      onStatus: (status) => display.status(status),
      onNote: (level, text) => display.note(level, text),
    });
    display.brief(flown);
    if (flown.flight) screen.say("");
    return flown;
  } finally {
    keyboard?.close();
    restore();
    await screen.close();
  }
}

async function ask(
  { mission }: Plan,
  own: string | undefined,
  keyboard: Keyboard,
  screen: Screen,
): Promise<boolean> {
  const real = mission.robots.filter(({ link, name }) => link && name === (own ?? name)).length;
  const act = real > 0 ? `arm ${counted(real, "robot")} and fly` : "fly";
  const prompt = screen.style.colours.bold(`Type yes to ${act}: `);
  const echo = (typed: string): void => screen.show([prompt + typed]);
  screen.say("In flight, Ctrl-C lands every robot, and ! stops the motors: drones fall.");
  if (screen.isTerminal) echo("");
  else {
    // The output may be going to a file, and the question must be seen.
    process.stderr.write(`Type yes, then Enter, to ${act}.\n`);
  }
  const answer = await keyboard.ask(echo);
  screen.show([]);
  if (screen.isTerminal) screen.say(`${prompt}${answer}\n`);
  return answer.trim().toLowerCase() === "yes";
}

/** It is found fit now, so that nobody waits for a checklist only to be refused. */
function chooseLog(file: string, flags: FlyFlags): string {
  const { log, output } = flags;
  if (log !== undefined && output !== undefined) {
    throw new UsageError("bad-usage", "`--log` and `-o` both say where the log goes", "give one");
  }
  const planFolder = /\.json$/i.test(file) ? dirname(file) : undefined;
  const folder =
    log === undefined ? (output ?? planFolder ?? outputFolderOf(file, flags)) : dirname(log);
  checkWritable(folder, []);
  if (log === undefined) return freshName(folder, flags.as);
  if (!lstatSync(log, { throwIfNoEntry: false })) return log;
  const hint = "a flight's log is never overwritten: move it, or choose another name";
  throw new UsageError("unwritable-output", `\`${log}\` is there already`, hint);
}

/** Processes that start at once in one folder differ in their `robot`. */
function freshName(folder: string, robot: string | undefined): string {
  const owner = robot === undefined ? "" : `-${stemsOf([robot])[0]}`;
  const time = new Date().toISOString().replace(/\.\d+/, "").replaceAll(":", "-");
  for (let count = 1; ; count++) {
    const path = join(folder, `flight-${time}${owner}${count > 1 ? `-${count}` : ""}.mcap`);
    if (!existsSync(path)) return path;
  }
}
