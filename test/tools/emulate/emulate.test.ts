import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { on, once } from "node:events";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { check } from "../../../index.ts";
import { emulate } from "../../../tools/emulate/emulate.ts";
import { flyArguments, wantedOutlets } from "../../../tools/emulate/ports.ts";
import { parseLine } from "../../../tools/fly/tracker/line.ts";
import { enterFolder, save, type } from "../../support/terminal.ts";
import { HOP, project, SKEIN } from "../cli/skein.ts";

const linked = (...uris) =>
  HOP.replace("vehicle: crazyflie", `$&\n links: ${JSON.stringify(uris)}`);
const withSwarm = (fields) => `${HOP}swarm more { start: [(-2, -2)] m, ${fields} }\n`;
const portOf = ({ link }) => Number(link.split(":")[2]);

async function openSocket() {
  const socket = createSocket("udp4");
  onTestFinished(() => void socket.close());
  await once(socket.bind(0, "127.0.0.1"), "listening");
  const send = (robot, hex) => socket.send(Buffer.from(hex, "hex"), portOf(robot), "127.0.0.1");
  const next = async () => (await once(socket, "message"))[0];
  return { port: socket.address().port, send, next };
}

/** Starts the emulator in this process. `stop` gives its outcome. */
async function start(source, flags = {}) {
  enterFolder();
  save("hop.mission", source);
  const interrupt = new AbortController();
  onTestFinished(() => interrupt.abort());
  let outcome;
  const listening = await new Promise((resolve, reject) => {
    const herald = { listening: resolve, incident: () => {} };
    outcome = emulate("hop.mission", { seed: 0, ...flags }, herald, interrupt.signal);
    outcome.then(reject, reject);
  });
  return { ...listening, stop: () => (interrupt.abort(), outcome) };
}

test("with --json it tells of events as they happen, and exits with 1 after an incident", async () => {
  const words = [SKEIN, "emulate", "hop.mission", "--protocol", "9", "--json"];
  const child = spawn(process.execPath, words, { cwd: project().path(".") });
  onTestFinished(() => void child.kill("SIGKILL"));
  const lines = on(createInterface(child.stderr), "line");
  const nextEvent = async () => JSON.parse((await lines.next()).value[0]);
  const { robots, fly } = await nextEvent();
  expect(fly).toEqual(["fly", "hop.mission", "--links", `pair=${robots.map(({ link }) => link)}`]);

  const { send, next } = await openSocket();
  send(robots[1], "dd00");
  expect((await next()).toString("hex")).toBe("dd0009000000");
  send(robots[1], "6d03");
  expect(await nextEvent()).toMatchObject({ event: "incident", kind: "lock", robot: "pair[1]" });

  child.kill("SIGINT");
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, "exit")]);
  expect(status).toBe(1);
  expect(JSON.parse(output)).toMatchObject({
    ok: false,
    diagnostics: [
      { code: "firmware-incident", message: expect.stringContaining("pair[1] locked") },
    ],
    robots: [{ name: "pair[0]" }, { pose: [1, 0, 0, 0], motors: false }],
  });
});

test("a request that is only ignored is a warning, and robots with no driver are left out", async () => {
  const { robots, absent, stop } = await start(withSwarm("vehicle: rover"));
  expect(absent).toEqual(["more[0]"]);
  const { send, next } = await openSocket();
  send(robots[0], "8c05000000040000803f");
  await next();
  expect((await stop()).problems).toMatchObject([{ severity: "warning" }]);
});

test("a Crazyflie with no link stays virtual, where others have one", async () => {
  const ghost = "swarm ghost { start: [(-2, -2)] m, vehicle: crazyflie }\n";
  const { absent, fly, stop } = await start(linked("radio://0/80", "radio://0/90") + ghost);
  await stop();
  expect(absent).toEqual(["ghost[0]"]);
  expect(fly.join(" ")).not.toContain("ghost");
});

test("--mocap sends poses that skein fly can read, to the port in its command", async () => {
  const { port, next } = await openSocket();
  const { fly, stop } = await start(HOP, { mocap: port });
  expect(fly.slice(-2)).toEqual(["--mocap", `udp://127.0.0.1:${port}`]);
  const { robot, fix } = parseLine(String(await next()), { robots: ["pair[0]", "pair[1]"] });
  expect(fix).toEqual({ position: [robot, 0, 0], orientation: [0, 0, 0, 1] });
  expect((await stop()).problems).toEqual([]);
});

test("the mission's own loopback ports are kept, and every other link is replaced", () => {
  const commandFor = (uris, first, flags = { seed: 0 }) => {
    const { mission } = check("a.mission", { read: () => Buffer.from(linked(...uris)) });
    const ports = [...wantedOutlets(mission, [0, 1], first)].map(([at, { port }]) => [
      at,
      { port: port || 7 },
    ]);
    return flyArguments("a.mission", flags, mission, new Map(ports)).join(" ");
  };
  const own = ["udp://127.0.0.1:21100", "udp://localhost:21101"];
  const links = (...ports) =>
    `--links pair=${ports.map((port) => `udp://127.0.0.1:${port}`).join()}`;
  expect(commandFor(own)).toBe("fly a.mission");
  expect(commandFor(own, 21150)).toBe(`fly a.mission ${links(21150, 21151)}`);
  for (const real of ["radio://0/80/2M/E7E7E7E701", "udp://drone.invalid:7"]) {
    expect(commandFor([own[0], real])).toBe(`fly a.mission ${links(21100, 7)}`);
  }
  expect(commandFor(own, undefined, { seed: 3, mission: "hop", set: { height: "2m" } })).toBe(
    "fly a.mission --mission hop --set height=2m --seed 3",
  );
});

test("a busy port is named, with its robot", async () => {
  const { port } = await openSocket();
  enterFolder();
  save("hop.mission", HOP);
  const { status, found, screen } = await type(`skein emulate hop.mission --port ${port}`);
  expect([status, found]).toEqual([2, ["error[busy-port]"]]);
  expect(screen).toContain(`pair[0] cannot listen on 127.0.0.1:${port}`);
});

test.each([
  [HOP, "--protocol 6", 2, "from 7 to 12"],
  [HOP, "--port 65535", 2, "no room for 2 robots"],
  [HOP, "--loss 20", 2, "--loss 20%"],
  [HOP, "--cut pair[2]@1s", 2, "no such robot"],
  [withSwarm("vehicle: rover"), "--cut more[0]@1s", 2, "not emulated"],
  [HOP.replace("pair land", "pair lnad"), "--brushless", 1, "lnad"],
  ["", "--brushless", 1, "the file has no mission"],
  [
    HOP.replace("crazyflie", "rover").replace(/pair (takeoff.*|land)/g, ""),
    "--mocap",
    2,
    "no robot",
  ],
  [
    `${withSwarm('vehicle: cart, links: ["udp://drone.invalid:7"]')}vehicle cart from rover {}`,
    "--mocap",
    2,
    "more[0] has a link and cannot be emulated",
  ],
])("bad input %# is refused before anything is served", async (source, flags, status, words) => {
  enterFolder();
  save("hop.mission", source);
  const typed = await type(`skein emulate hop.mission ${flags}`);
  expect(typed.screen).toContain(words);
  expect(typed.status).toBe(status);
});
