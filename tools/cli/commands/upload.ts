import type { UploadFlags } from "../../upload/command.ts";
import { withLinksFlag, withMissionFlags, withUnsynchronisedFlag } from "../flags.ts";
import type { AddCommand } from "../session.ts";

const EXAMPLES = `
Examples:
  skein upload field.mission
  skein upload out/field/plan.json --links 'crew[0]=serial:///dev/ttyUSB0:57600'`;

export const addUpload: AddCommand = (program, context) => {
  withUnsynchronisedFlag(withLinksFlag(withMissionFlags(program.command("upload"))))
    .summary("send a mission to PX4 vehicles as waypoints")
    .description(
      "Send each PX4 vehicle the fence and the waypoint mission that `--target qgc` would export, and read them back. It replaces those that the vehicle had, and arms nothing.",
    )
    .argument("<file>", "a mission file, or a plan.json")
    .addHelpText("after", EXAMPLES)
    .action(async (file: string, flags: UploadFlags) => {
      const { uploadCommand } = await import("../../upload/command.ts");
      context.conclude(await uploadCommand(file, flags, context));
    });
};
