import { parseFolder } from "../flags.ts";
import type { AddCommand } from "../session.ts";

const EXAMPLES = `
Examples:
  skein merge out/passage
  skein merge north/campaign-1-of-2.json south/campaign-2-of-2.json -o out/passage`;

export const addMerge: AddCommand = (program, context) => {
  program
    .command("merge")
    .summary("join the shards of a campaign")
    .description(
      "Join the files that `skein sim --runs N --shard k/n` wrote into the campaign.json that the campaign gives when it is run whole.",
    )
    .argument("<file...>", "the shards' files, or folders that hold them")
    .option("-o, --output <dir>", "where to write (default: beside the first shard)", parseFolder)
    .addHelpText("after", EXAMPLES)
    .action(async (files: string[], { output }: { output?: string }) => {
      const { mergeToFile } = await import("../actions/merge-to-file.ts");
      context.conclude(mergeToFile(files, output));
    });
};
