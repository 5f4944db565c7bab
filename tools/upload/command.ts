// What `skein upload` does once its flags are parsed.
import { counted } from "../../compiler/ir/format.ts";
import { loadPlugins } from "../cli/plugins.ts";
import type { Context, Outcome } from "../cli/session.ts";
import { checklist } from "../cli/terminal/checklist.ts";
import type { Style } from "../cli/terminal/style.ts";
import { load, type LoadFlags } from "../fly/command/load.ts";
import { uploadPlan } from "./upload.ts";

export interface UploadFlags extends LoadFlags {
  unsynchronised?: boolean;
}

export async function uploadCommand(
  file: string,
  flags: UploadFlags,
  context: Context,
): Promise<Outcome> {
  const plugins = await loadPlugins(flags.plugin);
  const { plan, problems, place } = await load(file, { ...flags, target: "qgc" }, plugins, context);
  if (!plan) return { problems };
  const { ok, diagnostics, checks } = await uploadPlan(plan, {
    unsynchronised: flags.unsynchronised,
    onCheck: ({ robot, name }) =>
      context.progress({ message: `${robot}: ${name}`, done: 0, total: 1 }),
  });
  const count = checks.filter(({ name }) => name === "mission").length;
  const summary = (style: Style): string => {
    const verdict = `${style.colours.green("✓")} ${style.colours.bold(`uploaded to ${counted(count, "vehicle")}`)}: nothing is armed, so start each from its ground station`;
    return [checklist(plan, checks, style, "Upload"), ...(ok ? [verdict] : [])].join("\n\n");
  };
  // Compiling has exported it once already.
  const news = place(diagnostics).filter(
    (found) => !problems.some(({ message }) => message === found.message),
  );
  return {
    problems: [...problems, ...news],
    ...(checks.length > 0 && { summary }),
    data: { mission: plan.mission.name, checks },
  };
}
