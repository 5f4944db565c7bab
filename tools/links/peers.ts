// The network between the processes that fly one mission.
import { lookup } from "node:dns/promises";
import { isIPv4 } from "node:net";
import { counted, messageOf } from "../../compiler/ir/format.ts";
import type { Link } from "../../runtime/drivers/live.ts";
import { UsageError } from "../cli/problem.ts";
import { systemReason } from "../system-error.ts";
import { bind, guard } from "./udp.ts";

interface Address {
  host: string;
  port: number;
  /** Of this computer: the network on which a multicast group is joined. */
  via?: string;
}

const FORMS =
  "give a multicast group, as in udp://239.255.77.1:14600, or udp://HOST:PORT for each robot in order, with commas between";

/** One multicast group, or an address for each of `count` robots. Throws a `UsageError`. */
export function parsePeers(uris: readonly string[], count: number): Address[] {
  const addresses = uris.map((uri): Address => {
    const [, host, port, via] =
      /^(?:udp:\/\/)?([\w.-]+):(\d+)(?:\?interface=([\d.]+))?$/i.exec(uri.trim()) ?? [];
    const isValid = Number(port) >= 1 && Number(port) <= 65535;
    if (isValid && (via === undefined || (isIPv4(via) && isGroup(host))))
      return { host, port: Number(port), via };
    throw new UsageError("bad-usage", `${JSON.stringify(uri)} is not the address of a peer`, FORMS);
  });
  const groups = addresses.filter(({ host }) => isGroup(host)).length;
  if (groups > 0 ? addresses.length === 1 : addresses.length === count) return addresses;
  const message =
    groups > 0
      ? "a multicast group must be the only address of the peers"
      : `the mission has ${counted(count, "robot")}, and the peers have ${counted(addresses.length, "place")}`;
  throw new UsageError("bad-usage", message, FORMS);
}

/** What is sent goes to all. In a list, this process listens at the address of its `own` robot. */
export async function openPeers(addresses: readonly Address[], own: number): Promise<Link> {
  const group = isGroup(addresses[0].host);
  const { host, port, via } = addresses[group ? 0 : own];
  const fail =
    (deed: string) =>
    (cause: unknown): never => {
      throw new UsageError(
        "bad-usage",
        `cannot ${deed}: ${systemReason(cause) ?? messageOf(cause)}`,
        FORMS,
      );
    };
  const others = await Promise.all(
    addresses
      .filter((_, robot) => group || robot !== own)
      .map(async (each) => {
        const { address } = await lookup(each.host, 4).catch(fail(`find the peer ${each.host}`));
        return { address, port: each.port };
      }),
  );
  // Windows cannot bind to a group's address.
  const local = group && process.platform === "win32" ? undefined : host;
  const socket = await bind(host, port, local, group).catch(
    fail(`listen on udp://${host}:${port}`),
  );
  const { send, close } = guard(socket);
  try {
    if (via) socket.setMulticastInterface(via);
    if (group) socket.addMembership(host, via);
  } catch (cause) {
    await close();
    fail(`join the group ${host}, for which \`?interface=ADDRESS\` names the network`)(cause);
  }
  return {
    send: (packet) => others.forEach((peer) => send(packet, peer)),
    listen: (listener) => void socket.on("message", (packet) => listener(packet)),
    close,
  };
}

function isGroup(host: string): boolean {
  return isIPv4(host) && Number.parseInt(host) >> 4 === 0b1110;
}
