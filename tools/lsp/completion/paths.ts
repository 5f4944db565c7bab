import { readdirSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { ifPossible } from "../../system-error.ts";

/** What is in a folder, as written in the file at `from`. An import takes missions, and a loader all else. */
export function pathItems(from: string, folder: string, isImport: boolean): CompletionItem[] {
  const items: CompletionItem[] = [];
  ifPossible(() => {
    for (const entry of readdirSync(resolve(dirname(from), folder.replaceAll("\0", "")), {
      withFileTypes: true,
    })) {
      const { name } = entry;
      if (name.startsWith(".") || (folder === "" && name === basename(from))) continue;
      if (entry.isDirectory()) items.push({ label: `${name}/`, kind: CompletionItemKind.Folder });
      else if (name.endsWith(".mission") === isImport)
        items.push({ label: name, kind: CompletionItemKind.File });
    }
  });
  return items;
}
