// A Crazyradio PA, and the radio chips of the drones in its range, in front of an emulator.
import { seededRandom } from "../../runtime/planners/random.ts";

const BROADCAST = "FFE7E7E7E7";
const RATES = ["250K", "1M", "2M"];
const [OUT, IN] = [1, 1];
/** Packets that a drone holds for the host, and the seconds of silence after which it drops them. */
const [MOST_QUEUED, PATIENCE] = [200, 1];
const FILLER = [0xf3, 0x01, 40];

/** The drone's side of the air: acks, what rides in them, and safelink. */
class DroneRadio {
  /** What waits in the drone's processor, which passes one to its radio chip for each that it gets. */
  queue = [];
  ready = [];
  isSafe = false;
  up = 1;
  down = 1;
  lastAck = [];
  lastHeard = -Infinity;

  constructor(emulator, robot, uri) {
    const [, , , channel, rate = "2M", address = "E7E7E7E7E7"] = uri.split("?")[0].split("/");
    Object.assign(this, { emulator, robot, channel: Number(channel), rate });
    this.address = address.toUpperCase().padStart(10, "0");
    emulator.setAddress(robot, parseInt(this.address.slice(-2), 16));
    emulator.onPacket((from, packet) => {
      const isPollAnswer = packet.length === 1 && packet[0] === 0xff;
      if (from !== robot || isPollAnswer || this.queue.length >= MOST_QUEUED) return;
      this.queue.push([...packet]);
    });
  }

  /** Gives the ack's payload. Without safelink, a packet that is sent again counts again. */
  hear(packet, now) {
    if (now - this.lastHeard > PATIENCE) this.queue = [];
    this.lastHeard = now;
    if (packet.length === 3 && (packet[0] & 0xf3) === 0xf3 && packet[1] === 5) {
      [this.isSafe, this.up, this.down] = [packet[2] !== 0, 1, 1];
      return [...packet];
    }
    const [up, down] = [(packet[0] >> 3) & 1, (packet[0] >> 2) & 1];
    if (!this.isSafe || down !== this.down) {
      this.lastAck = this.ready.shift() ?? [...FILLER];
      if (this.isSafe) this.lastAck[0] = (this.lastAck[0] & 0xf3) | (down << 2);
      this.down = down;
    }
    if (!this.isSafe || up !== this.up) {
      this.up = up;
      this.ready.push(...this.queue.splice(0, 1));
      this.emulator.receive(this.robot, packet);
    }
    return this.lastAck;
  }
}

/**
 * `drones` are `{ robot, uri }`. `packetLoss` and `ackLoss` are the chances that an exchange fails
 * on the way there and on the way back, after the dongle's own retries. Each USB transfer that a real
 * dongle is slow over takes `transferTime` seconds of the clock.
 */
export class FakeDongle {
  serialNumber = "FAKE000001";
  deviceVersionMajor = 0x99;
  deviceVersionMinor = 5;
  deviceVersionSubminor = 5;
  isOpen = false;
  isClaimed = false;
  isUnplugged = false;
  settings = { channel: 2, address: "E7E7E7E7E7", rate: "2M", retries: 3, waitsForAck: true };
  counts = { exchanges: 0, broadcasts: 0, controls: 0, lostPackets: 0, lostAcks: 0 };
  /** The statuses that have not been read. */
  pending = [];

  constructor(emulator, drones, options) {
    const { clock, seed = 0, packetLoss = 0, ackLoss = 0, transferTime = 1e-3 } = options;
    Object.assign(this, { emulator, clock, packetLoss, ackLoss, transferTime });
    this.random = seededRandom(seed);
    this.radios = drones.map(({ robot, uri }) => new DroneRadio(emulator, robot, uri));
  }

  async open() {
    this.isOpen = true;
  }

  async selectConfiguration(configuration) {
    if (!this.isOpen || configuration !== 1) throw new Error("cannot select that configuration");
  }

  async claimInterface(index) {
    if (!this.isOpen || index !== 0) throw new Error("cannot claim that interface");
    this.isClaimed = true;
  }

  async releaseInterface(index) {
    if (!this.isOpen || !this.isClaimed || index !== 0) throw new Error("cannot release that");
    this.isClaimed = false;
  }

  /** As in the `usb` package, the interface stays claimed. */
  async close() {
    this.isOpen = false;
  }

  /** Every transfer fails from now on. */
  unplug() {
    this.isUnplugged = true;
  }

  async controlTransferOut({ requestType, request, value }, data) {
    await this.transfer();
    this.counts.controls++;
    const { settings } = this;
    if (requestType !== "vendor") return { status: "stall" };
    if (request === 0x01 && value <= 125) settings.channel = value;
    else if (request === 0x02 && data?.length === 5) {
      settings.address = Buffer.from(data).toString("hex").toUpperCase();
    } else if (request === 0x03 && value <= 2) settings.rate = RATES[value];
    else if (request === 0x06 && value <= 15) settings.retries = value;
    else if (request === 0x10) settings.waitsForAck = value !== 0;
    else if (![0x04, 0x05, 0x20].includes(request)) return { status: "stall" };
    return { status: "ok" };
  }

  async transferOut(endpoint, data) {
    await this.transfer();
    if (endpoint !== OUT || data.length < 1 || data.length > 32) return { status: "stall" };
    const { channel, rate, address, waitsForAck, retries } = this.settings;
    const inRange = this.radios.filter(
      (radio) =>
        radio.channel === channel && radio.rate === rate && !this.emulator.isCut(radio.robot),
    );
    let ack;
    if (address === BROADCAST) {
      this.counts.broadcasts++;
      for (const radio of inRange.filter(() => !this.loses("lostPackets", this.packetLoss))) {
        radio.lastHeard = this.clock.now();
        this.emulator.receive(radio.robot, data, true);
      }
    } else {
      this.counts.exchanges++;
      const radio = inRange.find((each) => each.address === address);
      if (radio && !this.loses("lostPackets", this.packetLoss)) {
        ack = radio.hear(data, this.clock.now());
        if (this.loses("lostAcks", this.ackLoss)) ack = undefined;
      }
    }
    if (waitsForAck) this.pending.push(Uint8Array.from(ack ? [1, ...ack] : [retries << 4]));
    return { status: "ok" };
  }

  async transferIn(endpoint, length) {
    this.demandReady();
    if (endpoint !== IN) return { status: "stall" };
    const pending = this.pending.shift();
    if (!pending) throw new Error("the read timed out: no packet that wants an ack was sent");
    if (pending.length > length) return { status: "babble" };
    return { status: "ok", data: new DataView(pending.buffer) };
  }

  loses(count, chance) {
    const isLost = this.random() < chance;
    if (isLost) this.counts[count]++;
    return isLost;
  }

  demandReady() {
    if (this.isUnplugged) throw new Error("the device was disconnected");
    if (!this.isOpen || !this.isClaimed)
      throw new Error("the device is not open, or its interface is not claimed");
  }

  async transfer() {
    this.demandReady();
    await this.clock.sleepUntil(this.clock.now() + this.transferTime);
  }
}
