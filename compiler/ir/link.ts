// How a robot is reached, as Bitcraze's tools and MAVSDK write it.
import type { Span } from "./diagnostic.ts";
import { type Argument, argumentOf, type Arguments, type Backend } from "./value.ts";

/** The versions of the Crazyflie's protocol that are flown, and emulated. */
export const [OLDEST_PROTOCOL, NEWEST_PROTOCOL] = [7, 12];

/** Why a text is no link. The message is a whole diagnostic. */
export class LinkError extends Error {
  override name = "LinkError";
  readonly hint: string;

  constructor(message: string, hint: string) {
    super(message);
    this.hint = hint;
  }
}

export interface RadioAddress {
  /** An index, a serial number, or `*` for any. */
  dongle: string;
  channel: number;
  rate: "250K" | "1M" | "2M";
  /** Ten hexadecimal digits, in upper case. */
  address: string;
}

const RADIO_FORM =
  'write "radio://DONGLE/CHANNEL/RATE/ADDRESS", as in "radio://0/80/2M/E7E7E7E701"';
const SERIAL_FORM = 'write "serial://PATH:BAUD", as in "serial:///dev/ttyUSB0:57600"';
/** The links that have a host and a port, by their scheme. A link's first is the one that is shown. */
const SOCKETS = new Map([
  ["udp", "udp"],
  ["udpout", "udp"],
  ["udpin", "udp_listen"],
  ["tcp", "tcp"],
  ["tcpout", "tcp"],
]);
const DEFAULT_BAUD = 57600;
const RATES = ["250K", "1M", "2M"] as const;
const HIGHEST_CHANNEL = 125;

/** The links that each of the stdlib's drivers can speak over. */
const LINKS_OF_DRIVER = new Map([
  ["crtp", ["radio", "udp"]],
  ["mavlink", ["udp", "udp_listen", "tcp", "serial"]],
  ["robios", ["udp", "udp_listen"]],
]);
const STDLIB_LINKS = new Set([...LINKS_OF_DRIVER.values()].flat());

function refuse(uri: string, problem: string, hint: string): never {
  const shown = JSON.stringify(uri.length > 60 ? `${uri.slice(0, 60)}…` : uri);
  throw new LinkError(`${shown} is not a link: ${problem}`, hint);
}

/** A URI as the IR holds it. Throws a `LinkError`. */
export function parseLink(uri: string): Backend {
  const [, written = "", rest = "", system] =
    /^([a-z]+):\/\/(.*?)(?:\?system=(\d+))?$/i.exec(uri) ?? [];
  const scheme = written.toLowerCase();
  if (scheme === "radio") {
    parseRadio(uri);
    return { kind: "link", name: "radio", arguments: { uri: textArgument(uri) } };
  }
  const name = scheme === "serial" ? scheme : SOCKETS.get(scheme);
  if (name === undefined) {
    const hint = `${RADIO_FORM}, or "udp://HOST:PORT" for a simulator`;
    refuse(uri, "it must begin with radio://, udp://, udpin://, tcp:// or serial://", hint);
  }
  const given = name === "serial" ? parseSerial(uri, rest) : parseSocket(uri, scheme, rest);
  if (system !== undefined) {
    if (Number(system) < 1 || Number(system) > 255)
      refuse(uri, "its system must be from 1 to 255", "it is the vehicle's MAV_SYS_ID");
    given.system = numberArgument(Number(system));
  }
  return { kind: "link", name, arguments: given };
}

function parseSocket(uri: string, scheme: string, rest: string): Arguments {
  const form = `write "${scheme}://HOST:PORT", as in "${scheme}://127.0.0.1:19850"`;
  const [, name, bracketed, port] = /^(?:([\w.-]+)|\[([\da-f:.]+)\]):(\d+)\/?$/i.exec(rest) ?? [];
  if (port === undefined) refuse(uri, "it needs a host and a port", form);
  if (Number(port) < 1 || Number(port) > 65535)
    refuse(uri, "its port must be from 1 to 65535", form);
  return { host: textArgument(name ?? bracketed), port: numberArgument(Number(port)) };
}

function parseSerial(uri: string, rest: string): Arguments {
  const [, path, baud = DEFAULT_BAUD] = /^([^?]+?)(?::(\d+))?$/.exec(rest) ?? [];
  if (path === undefined) refuse(uri, "it needs a path", SERIAL_FORM);
  if (Number(baud) < 1200 || Number(baud) > 12e6)
    refuse(uri, "its baud rate must be from 1200 to 12000000", SERIAL_FORM);
  return { path: textArgument(path), baud: numberArgument(Number(baud)) };
}

function numberArgument(value: number): Argument {
  return { value: { type: "quantity", value, unit: "" } };
}

function textArgument(value: string): Argument {
  return { value: { type: "string", value } };
}

/** The rate and the address may be left out, and options after a `?` are passed over. */
export function parseRadio(uri: string): RadioAddress {
  const fail = (problem: string): never => refuse(uri, problem, RADIO_FORM);
  const [, path] = /^radio:\/\/([^?]*?)\/?(?:\?[\w=&.]*)?$/i.exec(uri) ?? [];
  const parts = path?.split("/") ?? [];
  if (parts.length < 2 || parts.length > 4)
    fail("it needs a dongle, a channel, a rate and an address");
  const [dongle, channel, speed = "2M", address = "E7E7E7E7E7"] = parts;
  if (!/^(?:\d{1,9}|[\da-z]{10,32}|\*)$/i.test(dongle))
    fail("its dongle must be an index, a serial number or *");
  if (!/^\d+$/.test(channel) || Number(channel) > HIGHEST_CHANNEL)
    fail(`its channel must be from 0 to ${HIGHEST_CHANNEL}`);
  const rate = RATES.find((each) => each === speed.toUpperCase());
  if (!/^[\da-f]{1,10}$/i.test(address)) fail("its address must be up to 10 hexadecimal digits");
  return {
    dongle: /^\d{1,9}$/.test(dongle) ? String(Number(dongle)) : dongle.toUpperCase(),
    channel: Number(channel),
    rate: rate ?? fail("its rate must be 250K, 1M or 2M"),
    address: address.toUpperCase().padStart(10, "0"),
  };
}

/** Of a `radio` link, unless its URI is of another kind, such as a cable's `usb://0`. */
export function radioOf(link: Backend): RadioAddress | undefined {
  try {
    return link.name === "radio" ? parseRadio(uriOf(link) ?? "") : undefined;
  } catch (error) {
    if (error instanceof LinkError) return undefined;
    throw error;
  }
}

/** The URI of one of the stdlib's links, without its `system`. */
export function uriOf({ name, arguments: given }: Backend): string | undefined {
  if (name === "radio") return argumentOf(given, "uri", "string");
  const [host, port] = [argumentOf(given, "host", "string"), argumentOf(given, "port", "quantity")];
  const [path, baud] = [argumentOf(given, "path", "string"), argumentOf(given, "baud", "quantity")];
  if (name === "serial" && path !== undefined) return `serial://${path}:${baud}`;
  const scheme = [...SOCKETS].find(([, link]) => link === name)?.[0];
  if (scheme === undefined || host === undefined) return undefined;
  return `${scheme}://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

export function systemOf(link: Backend): number | undefined {
  return argumentOf(link.arguments, "system", "quantity");
}

/** The same for two links that are one socket or one serial port. */
export function lineOf(link: Backend): string | undefined {
  const uri = uriOf(link);
  return link.name === "serial" ? uri : uri?.toLowerCase().replace("//localhost:", "//127.0.0.1:");
}

/** Where it is written, unless a flag gave it. */
export function spanOfLink(link: Backend): Span | undefined {
  return Object.values(link.arguments).findLast(({ span }) => span)?.span;
}

/** The links that a driver could have in this one's place, if this one does not suit it. */
export function linksInstead(link: Backend, driver: Backend | undefined): string[] | undefined {
  const suited = LINKS_OF_DRIVER.get(driver?.name ?? "");
  return suited && STDLIB_LINKS.has(link.name) && !suited.includes(link.name) ? suited : undefined;
}

/**
 * The same for two links that reach one robot, whichever dongle they go through. MAVLink vehicles may
 * share a port, as their system ids tell them apart.
 */
export function endpointOf(link: Backend, driver: Backend | undefined): string | undefined {
  const [line, system, radio] = [lineOf(link), systemOf(link), radioOf(link)];
  if (link.name === "radio") return radio && `${radio.channel}/${radio.rate}/${radio.address}`;
  if (driver?.name === "mavlink") return system === undefined ? undefined : `${line} ${system}`;
  return driver?.name === "crtp" && link.name === "udp" ? line : undefined;
}
