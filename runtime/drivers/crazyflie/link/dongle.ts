// One Crazyradio, through the USB protocol that the PA and the 2.0 share.
import type { Tuning } from "./tuning.ts";
import type { UsbDevice } from "./usb-device.ts";

const SETTING = {
  channel: 0x01,
  address: 0x02,
  rate: 0x03,
  power: 0x04,
  retryDelay: 0x05,
  retryCount: 0x06,
  waitForAck: 0x10,
  testCarrier: 0x20,
} as const;

const [INTERFACE, ENDPOINT, LONGEST_READ] = [0, 1, 64];
/** Milliseconds to wait for a status that may have been left unread, and how many there can be. */
const [LEFTOVER_WAIT, LEFTOVERS] = [5, 4];
const BROADCAST_ADDRESS = Uint8Array.of(0xff, 0xe7, 0xe7, 0xe7, 0xe7);

export class Dongle {
  private readonly device: UsbDevice;
  /** What it is known to be set to. Each change costs about a millisecond. */
  private readonly settings = new Map<number, string>();

  constructor(device: UsbDevice) {
    this.device = device;
  }

  /**
   * A 2.0 from firmware 5.0 on, or a PA with Crazyswarm's, which calls itself 99.55. An older 2.0
   * takes new settings while a broadcast still waits, and may send it to the next drone's address.
   */
  get canBroadcast(): boolean {
    const { deviceVersionMajor, deviceVersionMinor, deviceVersionSubminor } = this.device;
    const version = (deviceVersionMajor << 8) | (deviceVersionMinor << 4) | deviceVersionSubminor;
    return version >= (deviceVersionMajor === 0x99 ? 0x9955 : 0x0500);
  }

  /** Why it cannot reach a drone there, if it cannot. A 2.0 would only stay silent. */
  objectionTo({ channel, rate }: Tuning): string | undefined {
    const major = this.device.deviceVersionMajor;
    if (major === 0 || major === 0x99 || (rate > 0 && channel <= 100)) return undefined;
    return "a Crazyradio 2.0 has channels 0 to 100, at 1M or 2M: change the drone's, or use a PA";
  }

  async open(): Promise<void> {
    await this.device.open();
    await this.device.selectConfiguration(1);
    await this.device.claimInterface(INTERFACE);
    await this.drain();
    await this.set(SETTING.testCarrier, 0);
    await this.set(SETTING.power, 3);
    // Long enough for an acknowledgement of 32 bytes, at any rate.
    await this.set(SETTING.retryDelay, 0x80 + 32);
    await this.set(SETTING.retryCount, 3);
  }

  /** Gives what came in the acknowledgement, which may be nothing, or undefined if none came. */
  async exchange(tuning: Tuning, packet: Uint8Array): Promise<Uint8Array | undefined> {
    try {
      await this.transmit(tuning, true, packet);
      const { data } = await this.device.transferIn(ENDPOINT, LONGEST_READ);
      if (!data?.byteLength) throw new Error("the dongle gave no status");
      if ((data.getUint8(0) & 1) === 0) return undefined;
      return new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice(1);
    } catch {
      // To the drones, a dongle that is pulled out is a link that is lost.
      this.settings.clear();
      await this.drain();
      return undefined;
    }
  }

  /** To every drone on a channel. Nothing says who heard it. */
  async broadcast(tuning: Tuning, packet: Uint8Array): Promise<void> {
    await this.transmit({ ...tuning, address: BROADCAST_ADDRESS }, false, packet).catch(() =>
      this.settings.clear(),
    );
  }

  /** Closing alone would leave the interface claimed, and the dongle busy, until the process ends. */
  async close(): Promise<void> {
    await Promise.allSettled([this.device.releaseInterface(INTERFACE)]);
    await this.device.close();
  }

  /**
   * A program that was killed, or a read that failed, leaves a status in the dongle. Every answer
   * would then be one exchange late, and be taken for another drone's.
   */
  private async drain(): Promise<void> {
    for (let count = 0; count < LEFTOVERS; count++) {
      const read = await this.device
        .transferIn(ENDPOINT, LONGEST_READ, LEFTOVER_WAIT)
        .catch(() => {});
      if (!read?.data?.byteLength) return;
    }
  }

  private async transmit(tuning: Tuning, wantsAck: boolean, packet: Uint8Array): Promise<void> {
    await this.set(SETTING.channel, tuning.channel);
    await this.set(SETTING.rate, tuning.rate);
    await this.set(SETTING.address, 0, tuning.address);
    await this.set(SETTING.waitForAck, Number(wantsAck));
    demandOk(await this.device.transferOut(ENDPOINT, packet));
  }

  /** `usb` 3.1 throws if it is given no data, so there is always an array. */
  private async set(
    request: number,
    value: number,
    data: Uint8Array = new Uint8Array(),
  ): Promise<void> {
    const setting = `${value}:${data.join()}`;
    if (this.settings.get(request) === setting) return;
    const setup = { requestType: "vendor", recipient: "device", request, value, index: 0 } as const;
    demandOk(await this.device.controlTransferOut(setup, data));
    this.settings.set(request, setting);
  }
}

function demandOk({ status = "ok" }: { status?: string }): void {
  if (status !== "ok") throw new Error(`the dongle refused a transfer (${status})`);
}
