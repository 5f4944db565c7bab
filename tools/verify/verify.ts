import { FormatError, type ReadFile } from "../../compiler/formats/file.ts";
import { decodeText } from "../../compiler/formats/text.ts";
import type { ProgressListener } from "../../runtime/proof/examine.ts";
import { readFromDisk } from "../read-from-disk.ts";
import { placeFiles, type Placement } from "./fleet.ts";
import { holdsPlan, verifyPlan } from "./plan-file.ts";
import { readSetting, type SettingOptions } from "./setting.ts";
import { verifyTrajectories } from "./trajectories.ts";
import { badUsage, type Complaint, complaintsOf, type Verdict } from "./verdict.ts";

export interface VerifyOptions extends SettingOptions, Pick<Placement, "crazyflies"> {
  /** Gives the bytes of every file. By default, from the disk. */
  read?: ReadFile;
  onProgress?: ProgressListener;
}

export interface Verified extends Partial<Omit<Verdict, "diagnostics">> {
  ok: boolean;
  /** With no `kind`, they say why the files or the options cannot be used. */
  diagnostics: Complaint[];
  /** The text of each file that they point into, by the name that their spans give it. */
  sources: Map<string, string>;
}

/** Proves one plan.json, or other tools' trajectory files, one robot each. */
export function verify(paths: readonly string[], options: VerifyOptions = {}): Verified {
  const files = new Map<string, Uint8Array>();
  const read: ReadFile = (path) => {
    if (!files.has(path)) files.set(path, (options.read ?? readFromDisk)(path));
    return files.get(path)!;
  };
  let found: Omit<Verified, "ok" | "sources">;
  try {
    found = judge(paths, read, options);
  } catch (error) {
    found = { diagnostics: complaintsOf(error) };
  }
  const ok = found.diagnostics.every(({ severity }) => severity !== "error");
  return { ...found, ok, sources: textsOf(found, files) };
}

function judge(paths: readonly string[], read: ReadFile, options: VerifyOptions): Verdict {
  const { crazyflies, onProgress } = options;
  if (paths.length === 0) throw badUsage("there is no file to verify");
  const mission = paths.find((path) => /\.mission$/i.test(path));
  if (mission !== undefined) {
    throw badUsage(
      `\`${mission}\` is a mission file, not a plan or a trajectory`,
      `\`skein compile ${mission}\` plans and proves it`,
    );
  }
  const yaml = paths.find((path) => /\.ya?ml$/i.test(path));
  if (yaml !== undefined) {
    const hint = `give a list of robots as \`--crazyflies ${yaml}\`, and a ROS map as \`--map ${yaml}\``;
    throw badUsage(`\`${yaml}\` is not a plan or a trajectory`, hint);
  }
  const plan = paths.find((path) => holdsPlan(path, read));
  if (plan === undefined) {
    const setting = readSetting({ ...options, vehicle: options.vehicle ?? "crazyflie" }, read);
    const fleet = placeFiles(paths, { ...setting, crazyflies }, read, onProgress);
    return verifyTrajectories(fleet, { ...setting, vehicle: setting.vehicle! }, onProgress);
  }
  if (paths.length > 1) {
    throw badUsage(
      `\`${plan}\` is a whole plan, and cannot be verified with other files`,
      "verify it alone",
    );
  }
  if ([options.offsets?.[0], options.hover, crazyflies].some((given) => given !== undefined)) {
    throw badUsage(
      "a plan says where its robots start",
      "leave out `--offset`, `--hover` and `--crazyflies`",
    );
  }
  return verifyPlan(plan, readSetting(options, read), read, onProgress);
}

function textsOf(
  { diagnostics }: Pick<Verified, "diagnostics">,
  files: ReadonlyMap<string, Uint8Array>,
): Map<string, string> {
  const texts = new Map<string, string>();
  const spans = diagnostics.flatMap(({ span, related = [] }) => [
    span,
    ...related.map((note) => note.span),
  ]);
  for (const span of spans) {
    const bytes = span && span.endLine + span.endColumn > 2 && files.get(span.file);
    if (!bytes || texts.has(span.file)) continue;
    try {
      texts.set(span.file, decodeText(bytes));
    } catch (error) {
      // A file that is not text has no line to show, and its diagnostic says so.
      if (!(error instanceof FormatError)) throw error;
    }
  }
  return texts;
}
