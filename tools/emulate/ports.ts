// Which ports the robots listen on, and the command that reaches them there.
import { lineOf } from "../../compiler/ir/link.ts";
import { driverNameOf, type Mission, type Robot } from "../../compiler/ir/mission.ts";
import type { MissionFlags } from "../cli/flags.ts";
import { UsageError } from "../cli/problem.ts";
import { pathWord } from "../cli/shell.ts";
import { LOOPBACK } from "../links/udp.ts";
import type { Outlet } from "./serve.ts";

const LAST_PORT = 65535;

function uriAt(port: number): string {
  return `udp://${LOOPBACK}:${port}`;
}

/** As `skein fly` is to be given it. */
export function uriOfOutlet({ port, target }: Outlet): string {
  return target === undefined ? uriAt(port) : `udpin://${LOOPBACK}:${target}`;
}

/** What a robot's own link needs, if that leads to this computer. */
function ownOutletOf({ link }: Robot): Outlet | undefined {
  const line = (link && lineOf(link)) ?? "";
  const [, port] = /^udp:\/\/127\.0\.0\.1:(\d+)$/.exec(line) ?? [];
  const [, target] = /^udpin:\/\/(?:127\.0\.0\.1|0\.0\.0\.0):(\d+)$/.exec(line) ?? [];
  if (target !== undefined) return { port: 0, target: Number(target) };
  return port === undefined ? undefined : { port: Number(port) };
}

/** By robot: ports from `first` on, or else the mission's own. */
export function wantedOutlets(
  mission: Mission,
  robots: readonly number[],
  first: number | undefined,
): Map<number, Outlet> {
  if (first !== undefined && first + robots.length - 1 > LAST_PORT) {
    const message = `\`--port ${first}\` leaves no room for ${robots.length} robots`;
    throw new UsageError("bad-usage", message, `the last port is ${LAST_PORT}`);
  }
  return new Map(
    robots.map((robot, place) => {
      const own =
        first === undefined ? ownOutletOf(mission.robots[robot]) : { port: first + place };
      return [robot, { port: 0, ...own, isFaithful: driverNameOf(mission, robot) === "mavlink" }];
    }),
  );
}

/** The words after `skein`. Every link that does not lead to the emulator is replaced. */
export function flyArguments(
  file: string,
  flags: MissionFlags & { keyFile?: string },
  mission: Mission,
  outlets: ReadonlyMap<number, Outlet>,
  mocapPort?: number,
): string[] {
  const links = mission.swarms.flatMap(({ name }, swarm) => {
    const own = [...outlets].filter(([robot]) => mission.robots[robot].swarm === swarm);
    const isOwn = ([robot, outlet]: [number, Outlet]): boolean => {
      const given = ownOutletOf(mission.robots[robot]);
      return given !== undefined && uriOfOutlet(given) === uriOfOutlet(outlet);
    };
    return own.every(isOwn) ? [] : `${name}=${own.map(([, each]) => uriOfOutlet(each)).join(",")}`;
  });
  const values = {
    mission: flags.mission === undefined ? [] : [flags.mission],
    set: Object.entries(flags.set ?? {}).map(([name, value]) => `${name}=${value}`),
    plugin: (flags.plugin ?? []).map(pathWord),
    seed: flags.seed === 0 ? [] : [String(flags.seed)],
    links,
    "key-file": flags.keyFile === undefined ? [] : [pathWord(flags.keyFile)],
    mocap: mocapPort === undefined ? [] : [uriAt(mocapPort)],
  };
  return [
    "fly",
    pathWord(file),
    ...Object.entries(values).flatMap(([flag, all]) => all.flatMap((each) => [`--${flag}`, each])),
  ];
}
