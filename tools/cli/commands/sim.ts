import { withOutputFlags } from "../flags.ts";
import type { AddCommand } from "../session.ts";
import { checkCampaignFlags, type SimFlags, withSimFlags } from "../sim-flags.ts";

const EXAMPLES = `
Examples:
  skein sim passage.mission
  skein sim swap.mission -o out/large --set robots=30 --set radius=4m
  skein sim passage.mission --latency 700ms --noise 2cm --cut 'scouts[2]@5s'
  skein sim passage.mission --noise 2cm --wind 1m/s --runs 300
  skein sim passage.mission --watch`;

export const addSim: AddCommand = (program, context) => {
  withSimFlags(withOutputFlags(program.command("sim")))
    .summary("compile a mission, simulate it and write a replay")
    .description(
      "Compile a mission and fly it in the simulator. Writes trace.csv, report.json and replay.html, which opens in any browser with no network. With --runs, it writes campaign.json, and those three for the worst run.",
    )
    .argument("<file>", "a mission file")
    .optionsGroup("Live preview:")
    .option("--watch", "serve the replay on loopback, and redo it whenever a file is saved")
    .addHelpText("after", EXAMPLES)
    .action(async (file: string, flags: SimFlags) => {
      checkCampaignFlags(flags);
      const { runs } = flags;
      if (flags.watch) {
        const { watch } = await import("../actions/watch.ts");
        context.conclude(await watch(file, flags));
      } else if (runs === undefined) {
        const { simulateToFiles } = await import("../actions/simulate-to-files.ts");
        context.conclude(await simulateToFiles(file, flags, context));
      } else {
        const { campaignToFiles } = await import("../actions/campaign-to-files.ts");
        context.conclude(await campaignToFiles(file, { ...flags, runs }, context));
      }
    });
};
