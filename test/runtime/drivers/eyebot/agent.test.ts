// The real agent, built by gcc, on the stand-in for RoBIOS and a socket on loopback.
import { createHash, createHmac } from "node:crypto";
import { createSocket } from "node:dgram";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { agentFiles } from "../../../../runtime/drivers/eyebot/export/sources.ts";
import { flyPlan } from "../../../../tools/fly/fly.ts";
import { openUdp } from "../../../../tools/links/udp.ts";
import { compileText } from "../../../support/compile.ts";
import { textOf } from "../../../support/flown-audit.ts";
import { build, hasCompiler } from "./robios/build.ts";
import { Floor } from "./robios/floor.ts";
import { needing } from "../../../support/needs.ts";

const KEY = "the key of this test's mission";
const [ALICE, BOB] = ["a".repeat(16), "b".repeat(16)];

async function freePort() {
  const socket = createSocket("udp4");
  await new Promise((done) => socket.bind(0, "127.0.0.1", done));
  const { port } = socket.address();
  await new Promise((done) => socket.close(done));
  return port;
}

describe("the agent", needing("gcc and make", hasCompiler), () => {
  let folder;
  beforeAll(() => {
    folder = build(agentFiles());
    writeFileSync(join(folder, "key"), `${KEY}\r\n`);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  function floorOf(world = "", conditions = {}) {
    const floor = new Floor(world, conditions);
    onTestFinished(() => floor.close());
    return floor;
  }
  const start = (floor, port, pose = [0, 0, 0]) =>
    floor.add([join(folder, "agent.x"), join(folder, "key"), `${port}`, "127.0.0.1"], pose);

  /** Speaks as docs/eyebot.md says, with none of the driver's code. */
  async function converse() {
    const [floor, port] = [floorOf(), await freePort()];
    const [bot, link, answers] = [start(floor, port), await openUdp("127.0.0.1", port), []];
    onTestFinished(() => link.close());
    link.listen((packet) => answers.push(Buffer.from(packet).toString().split(" ")));
    const sign = (text, key = KEY) => {
      const digest = createHmac("sha256", createHash("sha256").update(key).digest()).update(text);
      return `${text} ${digest.digest("hex").slice(0, 32)}`;
    };
    const send = (text) => (link.send(Buffer.from(text)), floor.clock.sleep(0.05));
    let serial = 0;
    const order = (words, host = ALICE) =>
      `order ${host} ${answers.at(-1)?.[3] ?? 0} ${answers.at(-1)?.[4] ?? 0} ${++serial} ${words}`;
    await floor.clock.sleep(0.1);
    await send(sign(order("stop")));
    return { floor, bot, answers, sign, send, order };
  }
  const AHEAD = "go 0 0 0 200 0";

  test("signs its answers, drives on an order, and stops the wheels within half a second of the last", async () => {
    const { floor, bot, answers, sign, send, order } = await converse();
    expect(answers[0].join(" ")).toBe(sign(answers[0].slice(0, -1).join(" ")));
    const sent = floor.clock.now();
    await send(sign(order(AHEAD)));
    await floor.clock.sleepUntil(sent + 0.45);
    expect(bot.wanted[0]).toBeGreaterThan(0.15);
    await floor.clock.sleepUntil(sent + 0.511);
    expect(bot.wanted).toEqual([0, 0]);
  });

  test("neither obeys nor answers another key, an altered order, or rubbish", async () => {
    const { bot, answers, sign, send, order } = await converse();
    await send(sign(order(AHEAD), "another key, just as long"));
    await send(sign(order("go 0 0 0 000 0")).replace(" 000 ", " 200 "));
    for (const text of [order(AHEAD), "", " ", "x".repeat(33), "\0".repeat(5000), sign("order")])
      await send(text);
    expect([answers.length, bot.pose]).toEqual([1, [0, 0, 0]]);
  });

  test("does not obey a recorded order, at once or later", async () => {
    const { floor, bot, sign, send, order } = await converse();
    const recorded = sign(order(AHEAD));
    await send(recorded);
    await send(sign(order("stop")));
    await send(recorded);
    expect(bot.wanted).toEqual([0, 0]);
    await floor.clock.sleep(1);
    await send(sign(order("stop", BOB)));
    await send(sign(order("stop", BOB)));
    await floor.clock.sleep(1);
    await send(recorded);
    expect(bot.wanted).toEqual([0, 0]);
  });

  test("has one host at a time", async () => {
    const { floor, bot, answers, sign, send, order } = await converse();
    await send(sign(order("stop")));
    await send(sign(order(AHEAD, BOB)));
    expect([answers.at(-1)[6], bot.wanted]).toEqual(["-1", [0, 0]]);
    await floor.clock.sleep(0.6);
    for (const words of ["stop", AHEAD]) await send(sign(order(words, BOB)));
    expect(bot.wanted[0]).toBeGreaterThan(0);
  });

  test("stops the wheels when it is ended", async () => {
    const { bot, sign, send, order } = await converse();
    await send(sign(order(AHEAD)));
    bot.child.kill("SIGTERM");
    expect([(await bot.ended).status, bot.wanted]).toEqual([0, [0, 0]]);
  });

  test("`--check` shows what it tells the user to expect", async () => {
    const { out } = await floorOf().add([join(folder, "agent.x"), "--check"], [0, 0, 0]).ended;
    const pairs = [
      ...out.matchAll(/Expect (\d+), (\d+), (\d+).*\n {2}x (\S+), y (\S+), phi (\S+);/g),
    ];
    expect(pairs).toHaveLength(4);
    for (const pair of pairs) expect(pair.slice(4)).toEqual(pair.slice(1, 4));
  });

  test("will not run without a key", async () => {
    const ended = await floorOf().add([join(folder, "agent.x"), "absent"], [0, 0, 0]).ended;
    expect(ended).toMatchObject({ status: 2, errors: expect.stringContaining("key file") });
  });

  async function fly(name, options = {}, passes = () => true) {
    const ports = [await freePort(), await freePort()];
    const links = ports.map((port) => `udp("127.0.0.1", ${port})`);
    const text = readFileSync(`missions/${name}.mission`, "utf8").replace(
      "heading: 0 deg",
      `heading: 0 deg, links: [${links.slice(0, name === "convoy" ? 2 : 1).join()}]`,
    );
    const { plan, exports } = await compileText(text, { target: "eyebot" });
    const [west, south] = plan.mission.world.bounds.min;
    const floor = floorOf(textOf(exports.eyebot["mission.wld"]), { noise: 0.005 });
    const bots = plan.mission.robots.map(({ start: [x, y] }, at) =>
      start(floor, ports[at], [x - west, y - south, 0]),
    );
    const open = async (_, robot) => {
      const link = await openUdp("127.0.0.1", ports[robot]);
      return { ...link, send: (packet) => passes(floor.clock.now(), bots) && link.send(packet) };
    };
    const flown = await flyPlan(plan, {
      clock: floor.clock,
      key: KEY,
      open,
      confirm: () => true,
      ...options,
    });
    return { flown, floor, bots, places: bots.map(({ pose: [x, y] }) => [x + west, y + south]) };
  }
  const near = (place) => place.map((part) => expect.closeTo(part, 1));

  test.each([
    [
      "convoy",
      Infinity,
      [
        [2.6, 5.4],
        [2.6, 5.8],
      ],
    ],
    ["theses/fink/walls", 5, [[2.5, 0]]],
  ])(
    "`fly` takes %s past its hidden walls, with one order in %d lost",
    async (name, period, goals) => {
      let count = 0;
      const { flown, floor, bots, places } = await fly(name, {}, () => ++count % period > 0);
      expect(flown.diagnostics).toEqual([]);
      expect(places).toEqual(goals.map(near));
      expect(Math.min(floor.clearance, floor.separation)).toBeGreaterThan(0);
      expect(bots.map(({ wanted }) => wanted)).toEqual(goals.map(() => [0, 0]));
    },
  );

  test("a cut link stops the robot, and fails the mission", async () => {
    const { flown, floor, bots } = await fly("theses/fink/walls", {}, (now) => now < 15);
    expect(flown.diagnostics.map(({ code }) => code)).toContain("link-lost");
    expect([flown.ok, bots[0].wanted]).toEqual([false, [0, 0]]);
    expect(floor.clearance).toBeGreaterThan(0);
  });

  test("with another key, the checklist fails and nothing moves", async () => {
    const { flown, places } = await fly("theses/fink/walls", { key: "another key, just as long" });
    expect(flown.checks.find(({ passed }) => !passed).detail).toContain("with this key");
    expect([flown.ok, places]).toEqual([false, [[0, 0]]]);
  });
});
