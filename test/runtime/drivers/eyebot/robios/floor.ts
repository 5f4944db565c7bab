// EyeBots on a floor, each running a real program. It shares no code with Skein's simulator.
import { execFileSync, spawn } from "node:child_process";
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { basename } from "node:path";
import { text as readAll } from "node:stream/consumers";
import { normal, seededRandom } from "../../../../../runtime/planners/random.ts";
import { Scheduler } from "../../../../support/scheduler.ts";

const [RADIUS, RANGE, NO_ECHO] = [0.1, 0.8, 9999];
/** Seconds: of a step, and of the wheels' lag. */
const [STEP, LAG] = [0.005, 0.05];
/** The most mm/s and deg/s that EyeSim drives at. */
const [TOP_SPEED, TOP_TURN_RATE] = [400, 90];
const within = (value, most) => Math.max(-most, Math.min(most, value));
/** EyeSim passes a pose in 16 bits. */
const short = (value) => (Math.round(value) << 16) >> 16;
const DEGREE = Math.PI / 180;

export class Floor {
  clock = new Scheduler();
  bots = [];
  /** The least gap between a body and a wall, and between two bodies. */
  clearance = Infinity;
  separation = Infinity;
  onStep = () => {};
  private time = 0;

  /** `world` is a `.wld` file's text. `noise` is that of a range, and one range in 50 is then wild.
   * `scan` is the seconds that `RADIOStatus` takes. */
  constructor(world, { noise = 0, loss = 0, scan = 0, seed = 1 } = {}) {
    const rows = world.split("\n").map((row) => row.split(" ").map((word) => word / 1000));
    this.walls = rows.filter((row) => row.length === 4);
    Object.assign(this, { noise, loss, scan, random: seededRandom(seed) });
  }

  /** Runs a program from `delay` on. The robot's `ended` gives its exit status and what it printed. */
  add(command, pose, delay = 0) {
    const id = 11 + this.bots.length;
    const bot = { id, pose, odometry: [0, 0, 0], rates: [0, 0], wanted: [0, 0], inbox: [] };
    this.bots.push(bot);
    bot.ended = this.clock.sleep(delay).then(() => this.run(bot, command));
    return bot;
  }

  close() {
    this.clock.stop();
    for (const { child } of this.bots) child?.kill("SIGKILL");
  }

  async run(bot, [program, ...words]) {
    const [calls, answers] = ["calls", "answers"].map(
      (end) => `${program}.${process.hrtime.bigint()}.${end}`,
    );
    execFileSync("mkfifo", [calls, answers]);
    const env = { ROBIOS_CALLS: calls, ROBIOS_ANSWERS: answers };
    const child = (bot.child = spawn(program, words, { env, argv0: basename(program) }));
    const ending = [
      new Promise((end) => child.on("exit", end)),
      readAll(child.stdout),
      readAll(child.stderr),
    ];
    const [input, output, buffer] = [
      openSync(calls, "r"),
      openSync(answers, "w"),
      Buffer.alloc(1024),
    ];
    bot.booted = this.clock.now();
    for (let length; (length = readSync(input, buffer)) > 0;) {
      const [call, ...values] = buffer.toString("latin1", 0, length - 1).split(" ");
      if (call === "OSWait") await this.clock.sleep(values[0] / 1000);
      if (call === "RADIOStatus" && this.scan > 0) await this.clock.sleep(this.scan);
      this.advance();
      const answer = [this.answer(bot, call, values) ?? 0].flat().join(" ");
      try {
        writeSync(output, `${answer}\n`);
      } catch {
        break;
      }
    }
    [input, output].forEach((pipe) => closeSync(pipe));
    bot.stopped = this.clock.now();
    const [status, out, errors] = await Promise.all(ending);
    return { status, out, errors };
  }

  answer(bot, call, values) {
    const [first, second, third] = values.map(Number);
    const { odometry, rates } = bot;
    const listening = this.bots.filter(({ isListening }) => isListening);
    switch (call) {
      case "VWSetSpeed":
        return void (bot.wanted = [
          within(first, TOP_SPEED) / 1000,
          within(second, TOP_TURN_RATE) * DEGREE,
        ]);
      case "VWGetSpeed":
        return [1000 * rates[0], rates[1] / DEGREE].map(Math.round);
      case "VWSetPosition":
        return void (bot.odometry = [short(first) / 1000, short(second) / 1000, third * DEGREE]);
      case "VWGetPosition":
        return [1000 * odometry[0], 1000 * odometry[1], odometry[2] / DEGREE].map(short);
      case "PSDGet":
        return this.range(bot, [0, 90, -90][first - 1] * DEGREE);
      // EyeSim's stands still until a timer is attached.
      case "OSGetCount":
        return 0;
      case "clock_gettime":
        return Math.round(1000 * (this.clock.now() - bot.booted));
      case "RADIOInit":
      case "RADIORelease":
        return void (bot.isListening = call === "RADIOInit");
      case "RADIOGetID":
        return bot.id;
      case "RADIOStatus":
        return listening.map(({ id }) => id);
      case "RADIOSend":
        if (this.random() < this.loss) return 0;
        return void listening
          .find(({ id }) => id === first)
          ?.inbox.push([bot.id, ...values.slice(1)]);
      case "RADIOCheck":
        return Number(bot.inbox.length > 0);
      case "RADIOReceive":
        return bot.inbox.shift();
    }
  }

  /** Brings the bodies up to the clock. */
  advance() {
    for (; this.time + STEP <= this.clock.now() + 1e-9; this.time += STEP) {
      for (const bot of this.bots) {
        bot.rates = bot.rates.map((rate, at) => rate + ((bot.wanted[at] - rate) * STEP) / LAG);
        for (const pose of [bot.pose, bot.odometry]) {
          pose[2] += bot.rates[1] * STEP;
          pose[0] += bot.rates[0] * STEP * Math.cos(pose[2]);
          pose[1] += bot.rates[0] * STEP * Math.sin(pose[2]);
        }
        this.judge(bot);
      }
      this.onStep(this.time + STEP);
    }
  }

  judge({ pose }) {
    const [x, y] = pose;
    for (const [x1, y1, x2, y2] of this.walls) {
      const along =
        ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2);
      const share = Math.max(0, Math.min(1, along));
      const gap = Math.hypot(x1 + share * (x2 - x1) - x, y1 + share * (y2 - y1) - y) - RADIUS;
      this.clearance = Math.min(this.clearance, gap);
    }
    for (const other of this.bots.filter((bot) => bot.pose !== pose)) {
      const gap = Math.hypot(other.pose[0] - x, other.pose[1] - y) - 2 * RADIUS;
      this.separation = Math.min(this.separation, gap);
    }
  }

  range({ pose }, bearing) {
    const [x, y, east, north] = [
      pose[0],
      pose[1],
      Math.cos(pose[2] + bearing),
      Math.sin(pose[2] + bearing),
    ];
    const hits = this.walls.map(([x1, y1, x2, y2]) => {
      const cross = east * (y2 - y1) - north * (x2 - x1);
      const share = ((x1 - x) * north - (y1 - y) * east) / cross;
      return share >= 0 && share <= 1 ? ((x1 - x) * (y2 - y1) - (y1 - y) * (x2 - x1)) / cross : NaN;
    });
    for (const other of this.bots) {
      const [dx, dy] = [other.pose[0] - x, other.pose[1] - y];
      hits.push(dx * east + dy * north - Math.sqrt(RADIUS ** 2 - (dx * north - dy * east) ** 2));
    }
    const { random, noise } = this;
    const length = Math.min(...hits.filter((hit) => hit > 0));
    if (noise > 0 && random() < 0.02) return Math.round(1000 * RANGE * random());
    return length > RANGE ? NO_ECHO : Math.round(1000 * (length + noise * normal(random)));
  }
}
