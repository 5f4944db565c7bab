// Which ports the robots listen on, and the command that reaches them there.
import { uriOf } from "../../compiler/ir/link.ts";
import type { Mission, Robot } from "../../compiler/ir/mission.ts";
import type { MissionFlags } from "../cli/flags.ts";
import { UsageError } from "../cli/problem.ts";
import { pathWord } from "../cli/shell.ts";
import { LOOPBACK } from "../links/udp.ts";

const LAST_PORT = 65535;

export function uriAt(port: number): string {
  return `udp://${LOOPBACK}:${port}`;
}

/** The port of a robot's own link, if that leads to this computer. */
function ownPortOf({ link }: Robot): number | undefined {
  const uri = (link && uriOf(link)) ?? "";
  const [, port] = /^udp:\/\/(?:127\.0\.0\.1|localhost):(\d+)$/i.exec(uri) ?? [];
  return port === undefined ? undefined : Number(port);
}

/** By robot: ports from `first` on, or else the mission's own. 0 is any that is free. */
export function wantedPorts(
  mission: Mission,
  robots: readonly number[],
  first: number | undefined,
): Map<number, number> {
  if (first !== undefined && first + robots.length - 1 > LAST_PORT) {
    const message = `\`--port ${first}\` leaves no room for ${robots.length} robots`;
    throw new UsageError("bad-usage", message, `the last port is ${LAST_PORT}`);
  }
  return new Map(
    robots.map((robot, place) => [
      robot,
      first === undefined ? (ownPortOf(mission.robots[robot]) ?? 0) : first + place,
    ]),
  );
}

/** The words after `skein`. Every link that does not lead to the emulator is replaced. */
export function flyArguments(
  file: string,
  flags: MissionFlags,
  mission: Mission,
  ports: ReadonlyMap<number, number>,
  mocapPort?: number,
): string[] {
  const links = mission.swarms.flatMap(({ name }, swarm) => {
    const own = [...ports].filter(([robot]) => mission.robots[robot].swarm === swarm);
    if (own.every(([robot, port]) => ownPortOf(mission.robots[robot]) === port)) return [];
    return `${name}=${own.map(([, port]) => uriAt(port)).join(",")}`;
  });
  const values = {
    mission: flags.mission === undefined ? [] : [flags.mission],
    set: Object.entries(flags.set ?? {}).map(([name, value]) => `${name}=${value}`),
    plugin: (flags.plugin ?? []).map(pathWord),
    seed: flags.seed === 0 ? [] : [String(flags.seed)],
    links,
    mocap: mocapPort === undefined ? [] : [uriAt(mocapPort)],
  };
  return [
    "fly",
    pathWord(file),
    ...Object.entries(values).flatMap(([flag, all]) => all.flatMap((each) => [`--${flag}`, each])),
  ];
}
