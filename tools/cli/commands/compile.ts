import { type OutputFlags, withOutputFlags } from "../flags.ts";
import type { AddCommand } from "../session.ts";

const EXAMPLES = `
Examples:
  skein compile passage.mission
  skein compile passage.mission -o build --set gap=30cm --seed 7`;

export const addCompile: AddCommand = (program, context) => {
  withOutputFlags(program.command("compile"))
    .summary("plan a mission and prove the plan safe")
    .description(
      "Plan a mission and prove the plan safe. Writes ir.json and plan.json; a refused mission writes nothing.",
    )
    .argument("<file>", "a mission file")
    .addHelpText("after", EXAMPLES)
    .action(async (file: string, flags: OutputFlags) => {
      const { compileToFiles } = await import("../actions/compile-to-files.ts");
      context.conclude(await compileToFiles(file, flags, context));
    });
};
