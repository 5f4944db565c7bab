import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as foxglove from "@foxglove/schemas/jsonschema.js";
import { McapIndexedReader, McapStreamReader } from "@mcap/core";
import { Ajv } from "ajv";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { estimatesOf } from "../../../tools/log/estimates.ts";
import { FlightLog } from "../../../tools/log/flight-log.ts";
import { reportFlight } from "../../../tools/log/flight-report.ts";
import { readLog } from "../../../tools/log/read-log.ts";
import { repairedContent } from "../../../tools/log/repair.ts";
import { compileText } from "../../support/compile.ts";
import { DRONE, handPlan, route } from "../../support/hand-plan.ts";
import { OPENED, record } from "./record.ts";

const MISSION = `
map room {
  bounds: box((-4, -4, 0) m, (4, 4, 2) m)
  obstacles: [
    box((2, 2) m, (3, 3) m),
    sphere((-3, 3, 1) m, radius: 30 cm),
    prism([(-3, -3), (-2, -3), (-2, -2)] m),
    moving(box((3, -3) m, (3.2, -2.8) m), velocity: (0, 0.1) m/s),
    hidden(cylinder((0, -1) m, radius: 10 cm)),
  ]
}
swarm pair { vehicle: crazyflie, start: [(0, 0), (1, 0)] m }
mission hop on room {
  on link_lost { pair land }
  pair takeoff to 40 cm
  pair light "green"
  pair move to [(0, 0.6), (1, 0.6)] m { face: 90 deg, control: direct, bake: false }
  pair land
}`;

const folder = fs.mkdtempSync(join(tmpdir(), "skein-log-"));
const at = (name) => join(folder, name);
const textOf = (bytes) => Buffer.from(bytes).toString();
const line = () => ({ plan: handPlan([route(2, [0, 0], [0.5, 0])]) });
let compiled, flight;

beforeAll(async () => {
  compiled = await compileText(MISSION);
  const cuts = [{ robot: "pair[1]", time: 1.6 }];
  flight = await record(at("hop.mcap"), compiled, { cuts, latency: 0.1, loss: 0.1 });
});

afterAll(() => fs.rmSync(folder, { recursive: true }));

function streamed(bytes) {
  const reader = new McapStreamReader({ validateCrcs: true });
  reader.append(bytes);
  const records = [];
  for (let next; (next = reader.nextRecord());) records.push(next);
  return { records, isDone: reader.done() };
}

function indexed(bytes) {
  const read = async (offset, size) => bytes.subarray(Number(offset), Number(offset + size));
  return McapIndexedReader.Initialize({
    readable: { size: async () => BigInt(bytes.length), read },
  });
}

async function messagesOf(reader, topics) {
  const messages = [];
  for await (const each of reader.readMessages({ validateCrcs: true, topics })) messages.push(each);
  return messages;
}

test("the log gives back the plan, the source, and all that the executor did", () => {
  const { outcome, truth } = flight;
  const log = readLog(at("hop.mcap"));
  expect(log).toMatchObject({ isIndexed: true, unread: 0, end: { completed: false } });
  expect(log.plan).toEqual(JSON.parse(JSON.stringify(compiled.plan)));
  expect(log.sources.get("test.mission")).toBe(MISSION);
  expect(log.times).toEqual(truth.map(({ time }) => time));
  expect(outcome.legs.at(-1)).toMatchObject({ step: "land", index: -1 });
  for (const list of ["legs", "actions", "diagnostics"]) expect(log[list]).toEqual(outcome[list]);
  expect(log.events.filter(({ kind }) => kind !== "sensed")).toEqual(outcome.events);
});

test("late and lossy fixes are put back where the robots were, and silence is not filled in", () => {
  const { trace, heard, silences } = estimatesOf(readLog(at("hop.mcap")));
  const misses = flight.truth.flatMap(({ poses }, tick) =>
    poses.flatMap((pose, robot) => {
      const row = 2 * tick + robot;
      const offset = pose.map((part, axis) => part - trace.poses[4 * row + axis]);
      return heard[row] ? Math.hypot(...offset.subarray(0, 3)) : [];
    }),
  );
  expect(misses.length).toBeGreaterThan(100);
  // A chord over three ticks, at 2 m/s^2, is 5.6 mm from its arc.
  expect(Math.max(...misses)).toBeLessThan(0.006);
  expect(silences).toEqual([
    { kind: "unheard", robots: [1], time: expect.closeTo(1.5, 0), end: trace.times.at(-1) },
  ]);
});

test("a collision is found from the estimates, but not with a robot that nobody hears", async () => {
  const routes = [route(3, [-1, 0, 1], [1, 0, 1]), route(3, [0, 0, 1], [0, 0, 1])];
  const plan = handPlan(routes, { vehicle: DRONE });
  await record(at("hit.mcap"), { plan });
  const log = readLog(at("hit.mcap"));
  const { report, diagnostics } = reportFlight(log, estimatesOf(log));
  expect(report).toMatchObject({ ok: false, collisions: [{ time: expect.closeTo(1.4, 0) }] });
  expect(diagnostics[0].message).toMatch(/by the estimates in the log$/);
  log.robots[1].measured.length = 5;
  expect(reportFlight(log, estimatesOf(log)).report.collisions).toEqual([]);
});

test("telemetry that is not a number spoils neither the log nor its figures", async () => {
  const onTick = ({ now }, [telemetry]) => {
    const pose = Float64Array.of(NaN, Infinity, 1e300, 0);
    const state = { ...telemetry.state, pose, velocity: pose };
    return [now > 1.8 ? { ...telemetry, state, battery: NaN } : telemetry];
  };
  await record(at("nonsense.mcap"), line(), { onTick });
  const log = readLog(at("nonsense.mcap"));
  expect(log.end).toEqual({ completed: true });
  expect(log.robots[0].battery).toBeGreaterThan(0.99);
  expect(Math.max(...log.robots[0].fixes)).toBeLessThanOrEqual(0.5);
});

describe("for other tools", () => {
  test("the index leads to the messages that a stream gives, in order of time", async () => {
    const bytes = fs.readFileSync(at("hop.mcap"));
    const { records, isDone } = streamed(bytes);
    const reader = await indexed(bytes);
    const messages = records.filter(({ type }) => type === "Message");
    const keyOf = ({ channelId, sequence, data }) => `${channelId} ${sequence} ${textOf(data)}`;
    expect(isDone).toBe(true);
    expect((await messagesOf(reader)).map(keyOf).sort()).toEqual(messages.map(keyOf).sort());
    expect(messages.every((each, n) => n === 0 || each.logTime >= messages[n - 1].logTime)).toBe(
      true,
    );
    expect(reader.statistics).toMatchObject({
      messageCount: BigInt(messages.length),
      messageStartTime: messages[0].logTime,
      messageEndTime: messages.at(-1).logTime,
    });
    const { value: plan } = await reader.readAttachments({ name: "plan.json" }).next();
    expect(JSON.parse(textOf(plan.data)).format).toBe("skein-plan");
    const poses = await messagesOf(reader, ["/robots/pair/0/pose"]);
    const { position, orientation } = JSON.parse(textOf(poses.at(-1).data)).pose;
    const [x, y, , yaw] = flight.truth.at(-1).poses[0];
    expect([position.x, position.y]).toEqual([expect.closeTo(x, 2), expect.closeTo(y, 2)]);
    expect(yaw).toBeGreaterThan(0.5);
    expect(2 * Math.atan2(orientation.z, orientation.w)).toBeCloseTo(yaw, 2);
  });

  test("every message fits its schema in the log, and Foxglove's own if it has one", async () => {
    const reader = await indexed(fs.readFileSync(at("hop.mcap")));
    const ajv = new Ajv({ strict: false });
    const checks = new Map();
    for (const { id, name, data } of reader.schemasById.values()) {
      const own = JSON.parse(textOf(data));
      const theirs = name.startsWith("foxglove.") ? [foxglove[name.slice(9)]] : [];
      for (const schema of theirs) expect(fieldsOf(own), name).toEqual(fieldsOf(schema));
      checks.set(
        id,
        [own, ...theirs].map((schema) => ajv.compile(schema)),
      );
    }
    const faults = (await messagesOf(reader)).flatMap(({ channelId, data }) => {
      const { schemaId, topic } = reader.channelsById.get(channelId);
      const message = JSON.parse(textOf(data));
      const failed = checks.get(schemaId).filter((check) => !check(message));
      return failed.map(({ errors }) => `${topic}: ${ajv.errorsText(errors)}`);
    });
    expect(faults).toEqual([]);
    expect(checks.size).toBe(13);
  });

  /** The names and types of a schema's fields. Foxglove gives an enumeration as `oneOf`. */
  function fieldsOf({ type = "integer", properties, items }) {
    if (items) return [fieldsOf(items)];
    if (!properties) return type;
    return Object.fromEntries(
      Object.entries(properties).map(([key, each]) => [key, fieldsOf(each)]),
    );
  }
});

describe("a flight in another process", () => {
  const words = (name) => [at("victim.mjs"), at("plan.json"), at(name)];

  beforeAll(async () => {
    fs.writeFileSync(at("plan.json"), JSON.stringify(handPlan([route(4, [0, 0], [1, 0])])));
    await build({
      entryPoints: [fileURLToPath(new URL("victim.ts", import.meta.url))],
      outfile: at("victim.mjs"),
      bundle: true,
      platform: "node",
      format: "esm",
      loader: { ".mission": "text" },
    });
  });

  test("that is killed has all but its last quarter second in the log, which can be repaired", async () => {
    const child = spawn(process.execPath, [...words("killed.mcap"), "1.34"], { timeout: 100_000 });
    const [printed] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
    child.kill("SIGKILL");
    expect(await once(child, "exit")).toEqual([null, "SIGKILL"]);
    const log = readLog(at("killed.mcap"));
    expect(log).toMatchObject({ isIndexed: false, end: undefined });
    expect(log.damage).toBeUndefined();
    expect(Number(printed) - log.times.at(-1)).toBeLessThan(0.25);

    const pieces = [];
    repairedContent(at("killed.mcap"))((piece) => pieces.push(piece));
    const ticks = await messagesOf(await indexed(Buffer.concat(pieces)), ["/skein/ticks"]);
    expect(ticks.map(({ data }) => JSON.parse(textOf(data)).now)).toEqual(log.times);
  });

  test.skipIf(process.platform === "win32")("whose disk fills flies on, and is told once", () => {
    const limited = ["-c", 'ulimit -f 48; exec "$@"', "-", process.execPath, ...words("full.mcap")];
    const { status, stdout, stderr } = spawnSync("bash", limited, { encoding: "utf8" });
    expect([status, stderr]).toEqual([0, ""]);
    const failures = [expect.stringMatching(/full\.mcap` stops here: the file would be larger/)];
    expect(JSON.parse(stdout)).toEqual({ completed: true, failures });
    const { times, end } = readLog(at("full.mcap"));
    expect([times.length > 5, end]).toEqual([true, undefined]);
  });
});

test("a disk that hangs holds up no tick, and nothing is lost when it wakes", async () => {
  let wake;
  const write = fs.writeFile;
  const spy = vi.spyOn(fs, "writeFile");
  spy.mockImplementationOnce((...given) => (wake = () => write(...given)));
  syncBuiltinESMExports();
  onTestFinished(() => (spy.mockRestore(), syncBuiltinESMExports()));
  let size;
  const onTick = ({ now }) => {
    if (now < 1.9 || size !== undefined) return;
    size = fs.statSync(at("slow.mcap")).size;
    wake();
  };
  const { truth } = await record(at("slow.mcap"), line(), { onTick });
  expect(size).toBe(0);
  expect(readLog(at("slow.mcap")).times).toHaveLength(truth.length);
});

test("a log is never overwritten, and one that cannot be made is refused before the flight", () => {
  const open = (path) => () => FlightLog.open(path, { ...compiled, startedAt: OPENED });
  const { size } = fs.statSync(at("hop.mcap"));
  expect(open(at("hop.mcap"))).toThrow(/cannot write to .*hop\.mcap/);
  expect(open(at("hop.mcap/inner.mcap"))).toThrow(/is not a folder/);
  expect(fs.statSync(at("hop.mcap")).size).toBe(size);
});
