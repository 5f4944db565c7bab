import type { VerifyFlags } from "../../verify/command.ts";
import { append, parseFolder } from "../flags.ts";
import type { AddCommand } from "../session.ts";

const EXAMPLES = `
Examples:
  skein verify out/swap/plan.json
  skein verify cf1.csv cf2.csv --separation 30cm --hover 1m -o out/pair
  skein verify figure8.csv --crazyflies crazyflies.yaml --map lab.mission --hover 1m`;

export const addVerify: AddCommand = (program, context) => {
  program
    .command("verify")
    .summary("prove a plan.json, or other tools' trajectory files")
    .description(
      "Prove a plan.json, or other tools' trajectories, one robot to a file: Crazyswarm polynomial CSV or time-sampled CSV. Reports the closest approach and the peak rates, whether or not the flight is safe.",
    )
    .argument("<file...>", "one plan.json, or CSV files")
    .option(
      "--vehicle <name>",
      "a built-in, or FILE.mission[:NAME] (for CSV, by default: crazyflie)",
    )
    .option("--separation <length>", "the least distance from centre to centre, as in 30cm")
    .option("--clearance <length>", "the least distance from a body to an obstacle")
    .option("--map <file>", "a map file, or FILE.mission[:NAME]")
    .option("--cell <length>", "the side of a cell, for a map file that has no scale")
    .option("--ceiling <length>", "the height of a map file's ceiling")
    .option("--offset <point>", "moves a file, as in 1,0.5m; give one for each robot", append)
    .option("--crazyflies <file>", "starts the files over the robots of a crazyflies.yaml")
    .option("--hover <length>", "the height of the files' z = 0 above the floor")
    .option("-o, --output <dir>", "write replay.html there, also of an unsafe flight", parseFolder)
    .addHelpText("after", EXAMPLES)
    .action(async (files: string[], flags: VerifyFlags) => {
      const { verifyToFiles } = await import("../../verify/command.ts");
      context.conclude(await verifyToFiles(files, flags, context));
    });
};
