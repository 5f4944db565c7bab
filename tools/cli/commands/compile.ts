import { InvalidArgumentError } from "commander";
import { formatList } from "../../../compiler/ir/format.ts";
import { TARGET_NAMES, type TargetName } from "../../targets.ts";
import type { CompileFlags } from "../actions/compile-to-files.ts";
import { withOutputFlags, withUnsynchronisedFlag } from "../flags.ts";
import { UsageError } from "../problem.ts";
import type { AddCommand } from "../session.ts";

const EXAMPLES = `
Examples:
  skein compile passage.mission
  skein compile passage.mission -o build --set gap=30cm --seed 7
  skein compile passage.mission --target crazyswarm --target csv`;

export const addCompile: AddCommand = (program, context) => {
  const command = withOutputFlags(program.command("compile"))
    .summary("plan a mission and prove the plan safe")
    .description(
      "Plan a mission and prove the plan safe. Writes ir.json, plan.json and a folder for each target; a refused mission writes nothing.",
    )
    .argument("<file>", "a mission file")
    .option(
      "--target <name>",
      `export too: ${TARGET_NAMES.join(", ")}; may be repeated`,
      addTarget,
    );
  withUnsynchronisedFlag(command)
    .addHelpText("after", EXAMPLES)
    .action(async (file: string, flags: CompileFlags) => {
      if (flags.unsynchronised && !flags.target?.includes("qgc")) {
        throw new UsageError("bad-usage", "`--unsynchronised` is for `--target qgc` alone");
      }
      const { compileToFiles } = await import("../actions/compile-to-files.ts");
      context.conclude(await compileToFiles(file, flags, context));
    });
};

function addTarget(text: string, earlier: TargetName[] = []): TargetName[] {
  const target = TARGET_NAMES.find((name) => name === text);
  if (target) return [...earlier, target];
  throw new InvalidArgumentError(`The targets are ${formatList(TARGET_NAMES, Infinity)}.`);
}
