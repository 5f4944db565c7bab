import type { Vector3 } from "../ir/world.ts";
import { ambiguous, malformed, type Place, type ReadFile } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { parseTextFile, quote } from "./text.ts";
import { flagOf, parseYaml, tripleOf, type YamlValue } from "./yaml.ts";

export interface Crazyflie {
  /** Its key in Crazyswarm 2; `cf` and its id in Crazyswarm 1. */
  name: string;
  /** The last byte of its radio address. */
  id?: number;
  /** Absent if the file gives no way to reach it, as one written for a simulator may not. */
  uri?: string;
  /** Its initial position, in metres. */
  position: Vector3;
}

/** May refuse a robot. The place is that of its `uri`, or with none, of the robot. */
type Inspector = (robot: Crazyflie, place: () => Place) => void;

/** The enabled robots of a `crazyflies.yaml` from Crazyswarm 1 or 2, in file order. */
export function readCrazyflies(path: string, read: ReadFile, inspect?: Inspector): Crazyflie[] {
  return parseTextFile(path, read, LIMITS.yamlBytes, (text) => {
    const root = parseYaml(text).entries();
    const [named, numbered] = [root?.get("robots")?.entries(), root?.get("crazyflies")?.items()];
    const robots = named
      ? namedRobots(named, inspect)
      : numbered && numberedRobots(numbered, inspect);
    if (!robots) {
      throw malformed("the file lists no robots", {
        hint: "Crazyswarm 2 names them under `robots:`, and Crazyswarm 1 lists them under `crazyflies:`",
      });
    }
    if (robots.length > 0) return robots;
    throw malformed("no robot in the file is enabled", {
      hint: "set `enabled: true` for those that fly",
    });
  });
}

function namedRobots(robots: Map<string, YamlValue>, inspect?: Inspector): Crazyflie[] {
  return [...robots].flatMap(([name, robot]) => {
    const settings = robot.entries();
    const enabled = settings?.get("enabled");
    if (enabled && !flagOf(enabled, "enabled")) return [];
    const position = positionOf(robot, name, "initial_position");
    const uri = settings?.get("uri")?.text || undefined;
    const lastByte = /^radio:\/\/(?:[^/]+\/){3}[\da-f]{0,8}([\da-f]{2})(?:\?|$)/i.exec(
      uri ?? "",
    )?.[1];
    const found = { name, id: lastByte ? parseInt(lastByte, 16) : undefined, uri, position };
    inspect?.(found, (settings?.get("uri") ?? robot).place);
    return [found];
  });
}

/** Crazyswarm 1 derives each address from the id, and takes a radio a channel, in rising order. */
function numberedRobots(robots: YamlValue[], inspect?: Inspector): Crazyflie[] {
  const ids = new Set<number>();
  const listed = robots.map((robot) => {
    const id = wholeNumberOf(robot, "id", 255);
    if (id === undefined) throw malformed("this robot has no `id`", robot.place());
    if (ids.has(id)) throw ambiguous(`two robots have the id ${id}`, robot.place());
    ids.add(id);
    return { robot, id, channel: wholeNumberOf(robot, "channel", 125) };
  });
  const channels = [...new Set(listed.flatMap(({ channel }) => channel ?? []))].sort(
    (a, b) => a - b,
  );
  return listed.map(({ robot, id, channel }) => {
    const name = `cf${id}`;
    const address = `E7E7E7E7${id.toString(16).toUpperCase().padStart(2, "0")}`;
    const uri =
      channel === undefined
        ? undefined
        : `radio://${channels.indexOf(channel)}/${channel}/2M/${address}`;
    const found = { name, id, uri, position: positionOf(robot, name, "initialPosition") };
    inspect?.(found, robot.place);
    return found;
  });
}

function positionOf(robot: YamlValue, name: string, key: string): Vector3 {
  const position = robot.entries()?.get(key);
  if (position) return tripleOf(position, key, "[x, y, z]");
  throw malformed(`${quote(name)} has no \`${key}\``, {
    ...robot.place(),
    hint: `add \`${key}: [x, y, z]\`, in metres`,
  });
}

function wholeNumberOf(robot: YamlValue, key: string, most: number): number | undefined {
  const value = robot.entries()?.get(key);
  if (!value) return undefined;
  const { text, place } = value;
  if (/^0\d+$/.test(text) && Number(text) > 7) {
    throw ambiguous(`YAML may read ${quote(text)} as octal`, {
      ...place(),
      hint: "leave out the leading zero",
    });
  }
  if (/^(?:\d+|0x[\da-f]+)$/i.test(text) && Number(text) <= most) return Number(text);
  throw malformed(
    `\`${key}\` must be a whole number from 0 to ${most}, not ${quote(text)}`,
    place(),
  );
}
