import type { AddCommand } from "../session.ts";

const EXAMPLES = `
Examples:
  skein fmt main.mission
  skein fmt --check .`;

export const addFmt: AddCommand = (program, context) => {
  program
    .command("fmt")
    .summary("format mission files")
    .description(
      "Format mission files in place. Comments are kept, and a file with a syntax error is left as it is.",
    )
    .argument("[path...]", "files, or folders to look in", ["."])
    .option("--check", "write nothing, and fail if a file would change")
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], { check = false }: { check?: boolean }) => {
      const { formatFiles } = await import("../actions/format-files.ts");
      context.conclude(await formatFiles(paths, check));
    });
};
