// The rules that hold between links and their robots, whether a mission or a flag gives them.
import { readCrazyflies } from "./formats/crazyflies.ts";
import { FormatError, malformed, type ReadFile } from "./formats/file.ts";
import type { Code } from "./codes.ts";
import type { Diagnostic, Span } from "./ir/diagnostic.ts";
import { counted } from "./ir/format.ts";
import {
  endpointOf,
  LinkError,
  linksInstead,
  parseLink,
  radioOf,
  spanOfLink,
  systemOf,
  uriOf,
} from "./ir/link.ts";
import { type Mission, vehicleOf } from "./ir/mission.ts";
import type { Backend } from "./ir/value.ts";
import type { Vehicle } from "./ir/vehicle.ts";
import type { Vector2 } from "./ir/world.ts";
import { describeFileError } from "./source/imports.ts";
import { alternatives, listed, quoted } from "./wording.ts";

export const VIRTUAL = "virtual";

export interface LinkFault extends Diagnostic {
  code: Code;
}

export interface Linked {
  name: string;
  vehicle: Vehicle;
  link?: Backend;
  /** Where a fault is put, if the link has no place of its own. */
  span: Span;
}

export function namesFleet(text: string): boolean {
  return /\.ya?ml$/i.test(text) && !text.includes("://");
}

/** The links and the places of a crazyflies.yaml's enabled robots. Throws a `FormatError`. */
export function readFleet(path: string, read: ReadFile): { uri: string; start: Vector2 }[] {
  const robots = readCrazyflies(path, read, ({ name, uri }, place) => {
    if (uri === undefined) {
      const hint =
        "add `uri: radio://0/80/2M/E7E7E7E701` with its own address, or in Crazyswarm 1, a `channel`";
      throw malformed(`${quoted(name)} has no \`uri\``, { ...place(), hint });
    }
    try {
      parseLink(uri);
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      throw malformed(error.message, { ...place(), hint: error.hint });
    }
  });
  return robots.map(({ uri, position: [x, y] }) => ({ uri: uri!, start: [x, y] }));
}

/**
 * Links that cannot be opened for their robots, and links that two robots share. All stop a flight,
 * but checking only warns of the first kind.
 */
export function findLinkFaults(robots: readonly Linked[]): LinkFault[] {
  const owners = new Map<string, Linked>();
  return robots.flatMap((robot): LinkFault[] => {
    const { name, vehicle, link } = robot;
    if (!link) return [];
    const fault = { severity: "error", span: spanOfLink(link) ?? robot.span } as const;
    const instead = linksInstead(link, vehicle.driver);
    if (instead) {
      const message = `${quoted(vehicle.name)} speaks ${quoted(vehicle.driver!.name)}, which does not go over a ${quoted(link.name)} link`;
      const hint = `give it a ${alternatives(instead.map(quoted))} link`;
      return [{ ...fault, code: "unusable-link", message, hint }];
    }
    if (link.name === "radio" && !radioOf(link)) {
      const message = `${name} cannot be flown over ${JSON.stringify(uriOf(link))}`;
      return [{ ...fault, code: "unusable-link", message, hint: "give it a radio:// URI" }];
    }
    const endpoint = endpointOf(link, vehicle.driver);
    if (endpoint === undefined) return [];
    const owner = owners.get(endpoint);
    if (!owner) {
      owners.set(endpoint, robot);
      return [];
    }
    const earlier = spanOfLink(owner.link!);
    return [
      {
        ...fault,
        code: "duplicate-link",
        message: `${name} and ${owner.name} would be one drone: "${uriOf(link)}" reaches both`,
        hint: `give each drone its own ${link.name === "radio" ? "address" : systemOf(link) ? "`system`" : "port"}`,
        ...(earlier && { related: [{ span: earlier, message: `the link of ${owner.name}` }] }),
      },
    ];
  });
}

export function findMissionLinkFaults(mission: Mission): LinkFault[] {
  return findLinkFaults(
    mission.robots.map(({ name, link, swarm }, robot) => {
      return { name, link, vehicle: vehicleOf(mission, robot), span: mission.swarms[swarm].span };
    }),
  );
}

/**
 * A mission with other links, given by the name of a swarm or a robot: a URI for each robot, or the
 * path of one crazyflies.yaml. A robot's own entry outranks its swarm's. The word `virtual` takes a
 * link away, and alone it stands for all.
 */
export function overrideLinks(
  mission: Mission,
  links: Readonly<Record<string, readonly string[]>>,
  read: ReadFile,
): { mission: Mission; diagnostics: Diagnostic[] } {
  if (Object.keys(links).length === 0) return { mission, diagnostics: [] };
  const robots = mission.robots.map((robot) => ({ ...robot }));
  const swarms = mission.swarms.map(({ name }) => name);
  const diagnostics: Diagnostic[] = [];
  const entries = Object.entries(links).sort(
    ([a], [b]) => Number(swarms.includes(b)) - Number(swarms.includes(a)),
  );
  for (const [name, given] of entries) {
    const named = robots.filter((robot) => robot.name === name || swarms[robot.swarm] === name);
    const { span } = named.length > 0 ? mission.swarms[named[0].swarm] : mission;
    const refuse = (code: string, message: string, hint?: string): void => {
      diagnostics.push({ code, severity: "error", message, span, ...(hint && { hint }) });
    };
    if (named.length === 0) {
      const message = `links are given for ${quoted(name)}, which is no swarm or robot of this mission`;
      refuse("unknown-name", message, `it has ${listed(swarms)}`);
      continue;
    }
    try {
      const isFile = given.length === 1 && namesFleet(given[0]);
      const uris = isFile ? readFleet(given[0], read).map(({ uri }) => uri) : given;
      if (uris.length === named.length || uris.join() === VIRTUAL) {
        named.forEach((robot, index) => {
          const uri = uris[index] ?? VIRTUAL;
          if (uri === VIRTUAL) delete robot.link;
          else robot.link = parseLink(uri);
        });
      } else {
        const message = `${quoted(name)} has ${counted(named.length, "robot")}, and is given ${counted(uris.length, "link")}`;
        refuse("wrong-count", message, "give one for each robot");
      }
    } catch (error) {
      if (error instanceof LinkError) refuse("bad-link", error.message, error.hint);
      else if (!(error instanceof FormatError)) throw error;
      else refuse(error.code, describeFileError(error, given[0]), error.hint);
    }
  }
  const linked = { ...mission, robots };
  return {
    mission: linked,
    diagnostics: diagnostics.length > 0 ? diagnostics : findMissionLinkFaults(linked),
  };
}
