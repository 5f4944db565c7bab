import type { AddCommand } from "../session.ts";

const EXAMPLES = `
Examples:
  skein explain
  skein explain narrow-gap`;

export const addExplain: AddCommand = (program, context) => {
  program
    .command("explain")
    .summary("explain an error's code, with examples")
    .description(
      "Say what the code of an error or a warning means, with a wrong and a right example. With no code, list them all.",
    )
    .argument("[code]", "the word in brackets, as in error[narrow-gap]")
    .addHelpText("after", EXAMPLES)
    .action(async (code?: string) => {
      const { explain, listCodes } = await import("../../explain/explain.ts");
      context.conclude(code === undefined ? listCodes() : explain(code));
    });
};
