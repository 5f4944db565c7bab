// The two log blocks that a drone sends: its motion, often, and its status, now and then.
import type { Vector3 } from "../../../../compiler/ir/world.ts";
import { distance } from "../../../geometry/vector.ts";
import { RobotFault } from "../../checklist.ts";
import { type Session, shrug } from "../link/session.ts";
import { STATE } from "../protocol/commands.ts";
import {
  BLOCK_EXISTS,
  createBlock,
  deleteBlocks,
  readSample,
  startBlock,
  type Variable,
} from "../protocol/queries.ts";
import type { Rates } from "../rates.ts";
import type { Variables } from "../tables.ts";
import type { Gauge } from "./battery.ts";
import { Stamps } from "./stamps.ts";

// Each block fits one request. Appending to a block is not safe to repeat.
const MOTION = [
  ...["x", "y", "z", "vx", "vy", "vz"].map((name) => `stateEstimateZ.${name}`),
  ...["x", "y", "z"].map((name) => `ctrltarget.${name}`),
];
const STATUS = [
  "stateEstimate.yaw",
  "supervisor.info",
  ...["X", "Y", "Z"].map((axis) => `kalman.varP${axis}`),
];
/** Simulated firmware has none. */
const VOLTAGE = "pm.vbat";
export const LOGGED = [...MOTION, ...STATUS, VOLTAGE];

/** Samples that may be missed in a row before the blocks are asked for again. */
const MISSED = 5;
/** A fix that is further from the last than these metres, and metres a second, needs a second. */
const [JUMP, FASTEST] = [0.1, 3];
/** Metres of commanded height from which the motors carry the drone. */
const CARRIED = 0.02;

export interface Motion {
  /** On this computer's clock. */
  measured: number;
  position: Vector3;
  velocity: Vector3;
  /** The setpoint that the drone is following. */
  target: Vector3;
}

export interface Status {
  measured: number;
  yaw: number;
  /** The supervisor's bits. */
  state: number;
  variances: number[];
  volts: number | undefined;
}

export class Feed {
  motion: Motion | undefined;
  status: Status | undefined;
  /** When the latest motion came. */
  heard: number;
  readonly gauge: Gauge;
  readonly stamps = new Stamps();
  private readonly session: Session;
  private readonly blocks: { id: number; variables: Variable[]; period: number }[];
  private suspect: Motion | undefined;
  private revived: number;

  /** Throws a RobotFault if the drone lacks a variable. */
  constructor(session: Session, table: Variables, rates: Rates, gauge: Gauge) {
    const missing = [...MOTION, ...STATUS].find((name) => !table.has(name));
    if (missing) throw new RobotFault(`it does not log ${missing}: flash Bitcraze's own build`);
    const find = (names: string[]): Variable[] => names.flatMap((name) => table.get(name) ?? []);
    this.blocks = [
      { id: 1, variables: find(MOTION), period: 1 / rates.motion },
      { id: 2, variables: find([...STATUS, VOLTAGE]), period: 1 / rates.status },
    ];
    this.session = session;
    this.gauge = gauge;
    this.heard = session.clock.now();
    this.revived = Infinity;
  }

  async start(): Promise<void> {
    await this.session.ask(deleteBlocks());
    await this.subscribe();
    this.session.listen((packet) => this.hear(packet));
    this.heard = this.revived = this.session.clock.now();
  }

  /** The firmware deletes its blocks after a second without traffic. */
  maintain(now: number): void {
    const isOverdue = ({ period }: { period: number }, at: number): boolean =>
      now - Math.max(this.revived, [this.motion, this.status][at]?.measured ?? -Infinity) >
      MISSED * period;
    if (!this.blocks.some(isOverdue)) return;
    this.revived = Infinity;
    void this.subscribe()
      .catch(shrug)
      .then(() => (this.revived = this.session.clock.now()));
  }

  private async subscribe(): Promise<void> {
    for (const { id, variables, period } of this.blocks) {
      const made = await this.session.ask(createBlock(id, variables));
      const isThere = made === 0 || made === BLOCK_EXISTS;
      const error = isThere ? await this.session.ask(startBlock(id, period)) : made;
      if (error !== 0) throw new RobotFault(`it refuses to log (error ${error}): restart it`);
    }
  }

  private hear(packet: Uint8Array): void {
    const { session, blocks } = this;
    const [motion, status] = blocks.map(({ id, variables }) => readSample(packet, id, variables));
    const [sample, now] = [motion ?? status, session.clock.now()];
    if (!sample?.values.every(Number.isFinite)) return;
    const placed = this.stamps.place(sample.stamp, now);
    if (placed === undefined) return;
    // The quickest sample took half of the quickest round trip.
    const measured = placed - session.roundTrip(0) / 2;
    // A copy may be placed a little later than its original, as the clocks drift.
    const isNew = (last?: { measured: number }): boolean =>
      !last || measured > last.measured + blocks[0].period / 10;
    if (motion && isNew(this.motion)) this.hearMotion(measured, motion.values, now);
    if (status && isNew(this.status)) this.hearStatus(measured, status.values);
  }

  private hearMotion(measured: number, values: number[], now: number): void {
    const [x, y, z, vx, vy, vz] = values.map((millimetres) => millimetres / 1000);
    const target = values.slice(6) as Vector3;
    const motion: Motion = { measured, position: [x, y, z], velocity: [vx, vy, vz], target };
    const follows = (last?: Motion): boolean =>
      last !== undefined &&
      measured > last.measured &&
      distance(last.position, motion.position) <= JUMP + FASTEST * (measured - last.measured);
    const isBelieved = follows(this.motion) || follows(this.suspect);
    this.suspect = isBelieved ? undefined : motion;
    if (isBelieved) [this.motion, this.heard] = [motion, now];
  }

  private hearStatus(measured: number, [degrees, state, ...rest]: number[]): void {
    const [variances, volts] = [rest.slice(0, 3), rest.at(3)];
    this.status = { measured, yaw: (degrees * Math.PI) / 180, state, variances, volts };
    const isCarried = (this.motion?.target[2] ?? 0) > CARRIED;
    const load = isCarried ? "hover" : state & STATE.flying ? "unknown" : "rest";
    if (volts !== undefined) this.gauge.read(volts, load, measured);
  }
}
