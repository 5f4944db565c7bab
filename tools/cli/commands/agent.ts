import type { AddCommand } from "../session.ts";

export const addAgent: AddCommand = (program, context) => {
  program
    .command("agent")
    .summary("write the program that lets `skein fly` drive an EyeBot")
    .description(
      "Write agent.c and its Makefile. Copy them to each EyeBot, build them there with `make COMPILER=gccarm`, and run `./agent.x KEY_FILE`.",
    )
    .option("-o, --output <dir>", "the folder to write to", "out/agent")
    .action(async ({ output }: { output: string }) => {
      const { writeAgent } = await import("../actions/agent-to-files.ts");
      context.conclude(writeAgent(output));
    });
};
