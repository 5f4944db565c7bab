import { InvalidArgumentError } from "commander";
import type { FlyFlags } from "../../fly/command/command.ts";
import { append, withKeyFlag, withLinksFlag, withOutputFlags } from "../flags.ts";
import type { AddCommand } from "../session.ts";

const EPILOGUE = `
Keys:
  p, r     pause and resume the whole swarm
  c        continue from a \`wait\`
  Ctrl-C   land every robot
  !        stop the motors at once: drones fall

Examples:
  skein fly passage.mission --links crazyflies.yaml --dry-run
  skein fly passage.mission --links 'scouts[0]=radio://0/80/2M/E7E7E7E701'
  skein fly out/passage/plan.json --mocap udp://127.0.0.1:9870
  skein fly beacon.mission --as 'searchers[2]' --peers udp://239.255.77.1:14600`;

export const addFly: AddCommand = (program, context) => {
  withKeyFlag(withLinksFlag(withOutputFlags(program.command("fly"))))
    .summary("fly a mission or a plan on real robots")
    .description(
      "Check each robot, ask for confirmation, and fly. Robots with no link are virtual, and are simulated beside the real ones. Writes a log, flight-TIME.mcap, for `skein replay` and Foxglove.",
    )
    .argument("<file>", "a mission file, or a plan.json")
    .option(
      "--mocap <source>",
      "poses as JSON lines: - for standard input, a pipe, or a local port",
      parseName,
    )
    .option(
      "--signals <source>",
      "signal readings as JSON lines, from the same kinds of source",
      parseName,
    )
    .option("--log <file>", "the log's own name; the file must not exist", parseName)
    .option("--dry-run", "stop after the checks, with nothing armed")
    .option("-y, --yes", "arm without asking, once every check has passed")
    .optionsGroup("One process for each robot:")
    .option("--as <robot>", "fly this robot alone, in step with the others' processes", parseName)
    .option(
      "--peers <uris>",
      "a multicast group, or udp://HOST:PORT for each robot in order, with commas between",
      append,
    )
    .addHelpText("after", EPILOGUE)
    .action(async (file: string, flags: FlyFlags) => {
      const { flyCommand } = await import("../../fly/command/command.ts");
      context.conclude(await flyCommand(file, { ...flags, json: program.opts().json }, context));
    });
};

function parseName(text: string): string {
  if (text === "") throw new InvalidArgumentError("It needs a name.");
  return text;
}
