import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ifPossible } from "./system-error.ts";

/** The mission files under a folder. Hidden folders, `node_modules` and links are passed over. */
export function findMissions(folder: string, mostFolders = Infinity): string[] {
  const [found, folders] = [[] as string[], [folder]];
  for (let at = 0; at < Math.min(folders.length, mostFolders); at++) {
    ifPossible(() => {
      for (const entry of readdirSync(folders[at], { withFileTypes: true })) {
        const path = join(folders[at], entry.name);
        if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
        if (entry.isDirectory()) folders.push(path);
        else if (entry.isFile() && entry.name.endsWith(".mission")) found.push(path);
      }
    });
  }
  return found.sort();
}
