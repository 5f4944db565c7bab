import { InvalidArgumentError } from "commander";
import { NEWEST_PROTOCOL, OLDEST_PROTOCOL } from "../../../compiler/ir/link.ts";
import type { EmulateFlags } from "../../emulate/emulate.ts";
import { withKeyFlag, withMissionFlags } from "../flags.ts";
import type { AddCommand } from "../session.ts";
import { withDisturbanceFlags } from "../sim-flags.ts";

const EXAMPLES = `
Examples:
  skein emulate passage.mission
  skein emulate passage.mission --loss 20% --cut 'scouts[2]@5s'
  skein emulate passage.mission --port 19850 --protocol 7 --mocap`;

const SIGNALS = ["SIGINT", "SIGTERM"];
const parsePort = between(1, 65535);

export const addEmulate: AddCommand = (program, context) => {
  const command = withKeyFlag(withMissionFlags(program.command("emulate")))
    .summary("stand in for a mission's robots, to rehearse `skein fly`")
    .description(
      "Serve a mission's robots on this computer's loopback address. They speak their real protocol, move as in the simulator, and keep their firmware's watchdogs and limits. It prints the `skein fly` command that reaches them, and runs until Ctrl-C.",
    )
    .argument("<file>", "a mission file")
    .option("--port <first>", "listen on this port and those after it, in order", parsePort)
    .option("--mocap [port]", "send poses to `skein fly --mocap`; drones have no deck", parsePort)
    .optionsGroup("Crazyflies:")
    .option(
      "--protocol <version>",
      `of the firmware, from ${OLDEST_PROTOCOL} to ${NEWEST_PROTOCOL} (default: ${NEWEST_PROTOCOL})`,
      between(OLDEST_PROTOCOL, NEWEST_PROTOCOL),
    )
    .option("--brushless", "they do not arm themselves")
    .addHelpText("after", EXAMPLES);
  withDisturbanceFlags(command.optionsGroup("Conditions:")).action(async (file: string) => {
    const { emulate } = await import("../../emulate/emulate.ts");
    const { Herald } = await import("../../emulate/herald.ts");
    const flags = command.optsWithGlobals<EmulateFlags & { json?: boolean }>();
    const interrupt = new AbortController();
    const stop = (): void => interrupt.abort();
    for (const signal of SIGNALS) process.on(signal, stop);
    try {
      context.conclude(await emulate(file, flags, new Herald(flags.json), interrupt.signal));
    } finally {
      for (const signal of SIGNALS) process.off(signal, stop);
    }
  });
};

function between(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It is a whole number from ${least} to ${most}.`);
  };
}
