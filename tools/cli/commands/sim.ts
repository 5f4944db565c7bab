import { type OutputFlags, withOutputFlags } from "../flags.ts";
import type { AddCommand } from "../session.ts";

const EXAMPLES = `
Examples:
  skein sim passage.mission
  skein sim swap.mission -o out/large --set robots=30 --set radius=4m`;

export const addSim: AddCommand = (program, context) => {
  withOutputFlags(program.command("sim"))
    .summary("compile a mission, simulate it and write a replay")
    .description(
      "Compile a mission and fly it in the simulator. Writes trace.csv, report.json and replay.html, which opens in any browser with no network.",
    )
    .argument("<file>", "a mission file")
    .addHelpText("after", EXAMPLES)
    .action(async (file: string, flags: OutputFlags) => {
      const { simulateToFiles } = await import("../actions/simulate-to-files.ts");
      context.conclude(await simulateToFiles(file, flags, context));
    });
};
