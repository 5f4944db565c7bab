import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

function licenceOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (texts.length === 0) throw new Error(`${name} is bundled, and has no licence file`);
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** `inputs` are the paths of what has been bundled. */
export function licencesOf(inputs: string[]): string {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const licences = [...new Set(folders)].sort().map(licenceOf);
  const parts = ["The files in this folder include these packages.", ...licences];
  return `${parts.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
