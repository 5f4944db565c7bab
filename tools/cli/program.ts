import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { addAgent } from "./commands/agent.ts";
import { addCheck } from "./commands/check.ts";
import { addCompile } from "./commands/compile.ts";
import { addEmulate } from "./commands/emulate.ts";
import { addExplain } from "./commands/explain.ts";
import { addFly } from "./commands/fly.ts";
import { addFmt } from "./commands/fmt.ts";
import { addLsp } from "./commands/lsp.ts";
import { addMerge } from "./commands/merge.ts";
import { addNew } from "./commands/new.ts";
import { addReplay } from "./commands/replay.ts";
import { addSim } from "./commands/sim.ts";
import { addUpload } from "./commands/upload.ts";
import { addVerify } from "./commands/verify.ts";
import { UsageError } from "./problem.ts";
import type { AddCommand, Context, Outcome } from "./session.ts";
import { mendSplitValues } from "./split-values.ts";

/** In the order in which the help lists them. */
const COMMANDS: AddCommand[] = [
  addNew,
  addCheck,
  addCompile,
  addSim,
  addMerge,
  addVerify,
  addEmulate,
  addFly,
  addUpload,
  addAgent,
  addReplay,
  addFmt,
  addLsp,
  addExplain,
];

const EPILOGUE = `
To begin:
  skein new demo
  skein sim demo/main.mission

Exit status:
  0  fine
  1  the mission is wrong, unsafe or failed
  2  bad usage, or a file that cannot be read or written`;

/** Parses the command line and does what it says. Printing the outcome is left to the caller. */
export async function run(words: string[], host: Pick<Context, "progress">): Promise<Outcome> {
  let outcome: Outcome = { problems: [] };
  let text = "";
  const keep = (more: string): void => void (text += more);
  const program = new Command("skein")
    .description("Check, prove, simulate and fly missions for robot swarms.")
    .version(version, "-V, --version", "print the version")
    .option("--json", "print the outcome as one JSON object")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print the help of a command")
    .addHelpText("after", EPILOGUE)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: keep, writeErr: keep, outputError: () => {} })
    .exitOverride();
  let chosen = "skein";
  program.hook("preSubcommand", (_, command) => void (chosen = `skein ${command.name()}`));
  const context: Context = { progress: host.progress, conclude: (result) => (outcome = result) };
  for (const add of COMMANDS) add(program, context);

  try {
    await program.parseAsync(mendSplitValues(words), { from: "user" });
    return outcome;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const summary = (): string => text.trimEnd();
    if (error.code === "commander.version") return { problems: [], summary, data: { version } };
    if (error.exitCode === 0) return { problems: [], summary, data: { help: text } };
    if (error.code !== "commander.help") throw usageErrorOf(error, chosen);
    const [asked, topic] = program.args;
    const message = asked === "help" ? `unknown command \`${topic}\`` : "no command was given";
    return { problems: [new UsageError("bad-usage", message).problem], summary };
  }
}

/** Rewords Commander's complaint in the manner of the compiler's own. */
function usageErrorOf({ message }: CommanderError, command: string): UsageError {
  const [complaint, suggestion] = message.replace(/^error: /, "").split("\n(Did you mean ");
  const hint = suggestion
    ? `did you mean ${suggestion.slice(0, -1)}`
    : `\`${command} --help\` shows how it is used`;
  const reworded = complaint
    .replaceAll(/'([^']*)'/g, "`$1`")
    .replace(/\. (\w)(?=[^`]*$)/, (_, first: string) => `: ${first.toLowerCase()}`)
    .replace(/\.$/, "");
  return new UsageError("bad-usage", reworded, hint);
}
