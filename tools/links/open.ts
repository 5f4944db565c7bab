import { messageOf } from "../../compiler/ir/format.ts";
import { parseRadio } from "../../compiler/ir/link.ts";
import { argumentOf, type Backend } from "../../compiler/ir/value.ts";
import { Dongle } from "../../runtime/drivers/crazyflie/link/dongle.ts";
import { Radio } from "../../runtime/drivers/crazyflie/link/radio.ts";
import { tuningOf } from "../../runtime/drivers/crazyflie/link/tuning.ts";
import type { UsbDevice } from "../../runtime/drivers/crazyflie/link/usb-device.ts";
import type { Link } from "../../runtime/drivers/live.ts";
import type { Clock } from "../../runtime/executor/clock.ts";
import { RealClock } from "./real-clock.ts";
import { openSerial, openTcp } from "./streams.ts";
import { listenUdp, openUdp } from "./udp.ts";
import { findCrazyradio } from "./usb.ts";

export interface LinkOptions {
  /** Paces the radio's polls. */
  clock?: Clock;
  /** By a URI's index or serial number. */
  findDongle?: (which: number | string) => UsbDevice | Promise<UsbDevice>;
}

export interface LinkOpener {
  /** Rejects with a message for the operator. */
  open(link: Backend, driver?: string): Promise<Link>;
  /** Closes every link and dongle that is still open. */
  close(): Promise<void>;
}

/** Opens a mission's links. Those that name one dongle share it. */
export function linkOpener(options: LinkOptions = {}): LinkOpener {
  const { clock = new RealClock(), findDongle = findCrazyradio } = options;
  const channels: number[] = [];
  const radios = new Map<number | string, Promise<Radio>>();
  const links: Promise<Link>[] = [];

  async function openRadio(which: number | string): Promise<Radio> {
    const dongle = new Dongle(await findDongle(which));
    try {
      await dongle.open();
    } catch (cause) {
      await Promise.allSettled([dongle.close()]);
      const reason = messageOf(cause);
      throw new Error(
        `cannot open Crazyradio ${which} (${reason}): close any other program that uses it, and on Linux add the udev rule in docs/crazyflie.md`,
        { cause },
      );
    }
    return new Radio(dongle, clock);
  }

  function radioAt(which: number | string): Promise<Radio> {
    if (!radios.has(which)) radios.set(which, openRadio(which));
    return radios.get(which)!;
  }

  /** Each channel takes the next dongle, and the first when there are no more. */
  function anyRadio(channel: number): Promise<Radio> {
    if (!channels.includes(channel)) channels.push(channel);
    return radioAt(channels.indexOf(channel)).catch(() => radioAt(0));
  }

  async function open({ name, arguments: given }: Backend, driver?: string): Promise<Link> {
    const [host, port] = [
      argumentOf(given, "host", "string"),
      argumentOf(given, "port", "quantity"),
    ];
    if (name === "udp") return openUdp(host!, port!, driver === "mavlink");
    if (name === "udp_listen") return listenUdp(host!, port!);
    if (name === "tcp") return openTcp(host!, port!);
    if (name === "serial") {
      return openSerial(
        argumentOf(given, "path", "string")!,
        argumentOf(given, "baud", "quantity")!,
      );
    }
    if (name !== "radio") throw new Error(`a ${name} link cannot be opened`);
    const address = parseRadio(argumentOf(given, "uri", "string")!);
    const tuning = tuningOf(address);
    // Serial numbers have ten characters or more.
    const which = address.dongle.length < 10 ? Number(address.dongle) : address.dongle;
    const radio = await (address.dongle === "*" ? anyRadio(tuning.channel) : radioAt(which));
    return radio.linkTo(tuning);
  }

  return {
    open(link, driver) {
      links.push(open(link, driver));
      return links.at(-1)!;
    },
    async close() {
      const opened = [...links.splice(0), ...radios.values()];
      radios.clear();
      await Promise.allSettled(opened.map(async (each) => (await each).close()));
    },
  };
}
