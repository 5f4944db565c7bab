import { createSocket } from "node:dgram";
import { once } from "node:events";
import { Socket } from "node:net";
import { PassThrough } from "node:stream";
import picocolors from "picocolors";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { statusPanel } from "../../../tools/cli/terminal/status.ts";
import { Keyboard } from "../../../tools/fly/command/keyboard.ts";
import { Screen } from "../../../tools/fly/command/screen.ts";
import { Metronome } from "../../../tools/fly/metronome.ts";
import { openChannel } from "../../../tools/fly/tracker/channel.ts";
import { LineSplitter } from "../../../tools/fly/tracker/line-splitter.ts";
import { parseLine } from "../../../tools/fly/tracker/line.ts";

describe("the keyboard", () => {
  function keyboard() {
    const done = [];
    const terminal = Object.assign(new PassThrough(), { setRawMode: (raw) => done.push(raw) });
    const act = (name) => [name, () => done.push(name)];
    const controls = Object.fromEntries(["pause", "resume", "proceed", "stopMotors"].map(act));
    const keys = new Keyboard(terminal, { controls, land: () => done.push("land") });
    const press = (...chunks) =>
      chunks.forEach((chunk) => terminal.emit("data", Buffer.from(chunk)));
    return { keys, press, done };
  }

  test("obeys single keys, and not arrow keys or pasted text", () => {
    const { keys, press, done } = keyboard();
    press("!", "p");
    keys.isLive = true;
    press("P", "r", "\x1b[C", "oops!", "c", "x\x03", "\x03", "!!");
    keys.close();
    expect(done).toEqual([true, "pause", "resume", "proceed", "land", "land", "stopMotors", false]);
  });

  test("takes no answer that was typed before the question", async () => {
    const { keys, press } = keyboard();
    press("yes\r");
    const answer = keys.ask(() => {});
    press("ny", "\x7f", "o\r");
    expect(await answer).toBe("no");
  });
});

test("a screen that is not read keeps its lines, and drops its frames", async () => {
  const written = [];
  let release;
  const stream = Object.assign(new Socket(), {
    write: (bytes, done) => (written.push(String(bytes)), (release = done)),
  });
  const screen = Object.assign(new Screen(stream, () => {}), { isTerminal: true });
  screen.show(["frame 0"]);
  await vi.waitUntil(() => release);
  for (const count of [1, 2, 3]) {
    screen.say(`line ${count}`);
    screen.show([`frame ${count}`]);
  }
  release();
  await vi.waitUntil(() => written.length === 2);
  expect(written[1]).toBe("\r\x1b[Jline 1\nline 2\nline 3\nframe 3");
});

test("a table that does not fit shows the robots in trouble, then the real ones", () => {
  const robots = Array.from({ length: 30 }, (_, at) => ({
    name: `d[${at}]`,
    virtual: at < 20,
    status: at === 25 ? "lost" : "active",
    position: [0, -0.001, 1],
  }));
  const style = { colours: picocolors.createColors(false), width: 80, height: 10 };
  const status = { time: 3, phase: "paused", steps: [], robots };
  const lines = statusPanel({ mission: { name: "show" } }, status, style, true);
  expect(lines.length).toBeLessThanOrEqual(10);
  expect(lines.join("\n")).toMatch(
    /d\[25] +LOST +0.00 +0.00 +1.00.*\n +d\[20].*\n.*\n +and 27 more robots/,
  );
  expect(lines.at(-1)).toContain("r resume");
});

test("small delays do not add up, and a long one is counted and owned up to", async () => {
  let [reading, delay] = [0, 0.004];
  const metronome = new Metronome({
    now: () => reading,
    sleepUntil: async (due) => void (reading = due + delay),
  });
  for (let tick = 0; tick < 100; tick++) await metronome.sleepUntil(metronome.now() + 0.05);
  expect(metronome.now()).toBeCloseTo(5, 9);
  delay = 0.2;
  await metronome.sleepUntil(5.05);
  expect(metronome.now()).toBeCloseTo(5.25, 9);
  expect(metronome.timing).toMatchObject({
    ticks: 101,
    late: 1,
    worstLateness: expect.closeTo(0.2),
  });
});

describe("a tracker's lines", () => {
  const NAMES = { robots: ["a[0]", "\u00e9[0]"], sources: ["beacon"] };

  test("give a pose, signals or both", () => {
    const line =
      '{"t": 3, "robot": "e\u0301[0]", "position": [1, 2, 3], "orientation": [0, 0, 0, 1.01], "signals": {"beacon": -42}}';
    expect(parseLine(line, NAMES)).toEqual({
      robot: 1,
      fix: { position: [1, 2, 3], orientation: [0, 0, 0, 1] },
      signals: [["beacon", -42]],
    });
  });

  test.for([
    ['{"robot": "a[0]", "position": [1, 2', "not one JSON object"],
    ['{"robot": "a[0]", "position": [1, 2]}', "three numbers"],
    ['{"robot": "a[0]", "position": ["1", "2", "3"]}', "three numbers"],
    ['{"robot": "a[0]", "position": [1, 2, 1e999]}', "three numbers"],
    ['{"robot": "a[0]", "position": [1, 2, 3], "orientation": [0, 0, 90, 0]}', "unit quaternion"],
    ['{"robot": "a[0]", "signals": {"bacon": 1}}', "did you mean `beacon`"],
    ['{"robot": "a[0]", "position": [NaN, NaN, NaN]}', "not seen"],
    ['{"robot": 0, "position": [1, 2, 3]}', "needs a name"],
  ])("refuse %s", ([line, words]) => {
    expect(parseLine(line, NAMES)).toContain(words);
  });

  test.for(["utf8", "utf16le"])("are the same in %s, however they are cut", (encoding) => {
    const lines = [];
    const splitter = new LineSplitter((line) => lines.push(line));
    for (const byte of Buffer.from("\ufeffé 1\r\n\r\né 2\né 3", encoding))
      splitter.write(Buffer.of(byte));
    splitter.end();
    expect(lines).toEqual(["é 1", "é 2", "é 3"]);
  });

  test("come to a port of this machine, and to no other address", async () => {
    const sender = createSocket("udp4");
    const probe = createSocket("udp4");
    await once(probe.bind(0, "127.0.0.1"), "listening");
    const { port } = probe.address();
    await expect(openChannel(`udp://:${port}`, () => {})).rejects.toThrow("already in use");
    await once(probe.close(), "close");
    const lines = [];
    const close = await openChannel(`udp://127.0.0.1:${port}`, (line) => lines.push(line));
    onTestFinished(() => (close(), void sender.close()));
    sender.send("one\ntwo", port, "127.0.0.1");
    await vi.waitUntil(() => lines.length === 2, 20_000);
    expect(lines).toEqual(["one", "two"]);
    await expect(openChannel(`udp://0.0.0.0:${port}`, () => {})).rejects.toThrow("of this machine");
    await expect(openChannel("package.json", () => {})).rejects.toThrow("not a pipe");
  });
});
