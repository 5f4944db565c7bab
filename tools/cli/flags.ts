import { join, parse } from "node:path";
import { type Command, InvalidArgumentError } from "commander";

const LARGEST_SEED = 2 ** 32 - 1;

/** The flags of every command that reads a mission. */
export interface MissionFlags {
  set?: Record<string, string>;
  seed: number;
  mission?: string;
  plugin?: string[];
}

export interface OutputFlags extends MissionFlags {
  output?: string;
}

export function withMissionFlags(command: Command): Command {
  command
    .option("--set <name=value>", "override a `param`, as in gap=30cm; may be repeated", addSetting)
    .option("--mission <name>", "which mission, where the file has several");
  return withBackendFlags(command);
}

export function withBackendFlags(command: Command): Command {
  return command
    .option("--seed <number>", "seeds the planners and the simulator", parseSeed, 0)
    .option("--plugin <file>", "load backends from an ES module; may be repeated", addPlugin);
}

export function withOutputFlags(command: Command): Command {
  const help = "where to write (default: out/NAME, for NAME.mission)";
  return withMissionFlags(command.option("-o, --output <dir>", help, parseFolder));
}

/** The missions of one file get a folder each, so that they do not overwrite each other. */
export function outputFolderOf(file: string, { output, mission }: OutputFlags): string {
  const { name } = parse(file);
  return output ?? join("out", mission === undefined ? name : `${name}-${mission}`);
}

export function parseFolder(text: string): string {
  if (text === "") throw new InvalidArgumentError("A folder needs a name.");
  return text;
}

export function append(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function addSetting(text: string, settings: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (!name?.trim() || !value.trim()) {
    throw new InvalidArgumentError("Write a name and a value, as in gap=30cm.");
  }
  return { ...settings, [name.trim()]: value };
}

function addPlugin(path: string, paths: string[] = []): string[] {
  if (path === "") throw new InvalidArgumentError("A plugin needs a path.");
  return [...paths, path];
}

function parseSeed(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LARGEST_SEED) return Number(text);
  throw new InvalidArgumentError(`A seed is a whole number from 0 to ${LARGEST_SEED}.`);
}

export function withLinksFlag(command: Command): Command {
  return command.option(
    "--links <[name=]uris>",
    "URIs with commas between, a crazyflies.yaml, or `virtual`; for a swarm or a robot, or with no name for all; may be repeated",
    append,
  );
}

export function withUnsynchronisedFlag(command: Command): Command {
  return command.option(
    "--unsynchronised",
    "only warn of waypoint missions that nothing but their timing keeps apart",
  );
}

export function withKeyFlag(command: Command): Command {
  return command.option(
    "--key-file <file>",
    "holds the key that signs what is sent to peers and EyeBots (default: $SKEIN_KEY)",
  );
}
