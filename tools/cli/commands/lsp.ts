import { Option } from "commander";
import { type MissionFlags, withBackendFlags } from "../flags.ts";
import { loadPlugins } from "../plugins.ts";
import type { AddCommand } from "../session.ts";

export const addLsp: AddCommand = (program) => {
  withBackendFlags(program.command("lsp"))
    .summary("serve an editor")
    .description(
      "Speak the Language Server Protocol on standard input and output. An editor starts this by itself.",
    )
    .option("--stdio", "the only transport, and the default")
    // The protocol's library reads it, to end with its editor.
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async ({ seed, plugin: pluginFiles = [] }: MissionFlags) => {
      const plugins = await loadPlugins(pluginFiles);
      const { serve } = await import("../../lsp/server.ts");
      await serve({ seed, plugins, pluginFiles });
    });
};
