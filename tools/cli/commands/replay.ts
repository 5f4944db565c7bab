import type { ReplayFlags } from "../../log/replay-to-files.ts";
import { parseFolder } from "../flags.ts";
import type { AddCommand } from "../session.ts";

const EXAMPLES = `
Examples:
  skein replay flight.mcap
  skein replay killed.mcap --repair -o out/killed`;

export const addReplay: AddCommand = (program, context) => {
  program
    .command("replay")
    .summary("make the replay page of a real flight from its log")
    .description(
      "Read the log that `skein fly` wrote, even one that was cut short, and write replay.html, trace.csv and report.json. The log is all that is needed.",
    )
    .argument("<log>", "an .mcap file")
    .option("-o, --output <dir>", "where to write (default: out/NAME, for NAME.mcap)", parseFolder)
    .option("--repair", "also write repaired.mcap: a copy of the log, with a whole index")
    .addHelpText("after", EXAMPLES)
    .action(async (log: string, flags: ReplayFlags) => {
      const { replayToFiles } = await import("../../log/replay-to-files.ts");
      context.conclude(replayToFiles(log, flags, context));
    });
};
