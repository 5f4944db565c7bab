// The library's `fly`, in virtual time, and what the command refuses before it opens a link.
import { readFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import { describe, expect, onTestFinished, test } from "vitest";
import { Controls, fly } from "../../../index.ts";
import { CrazyflieEmulator } from "../../../runtime/drivers/crazyflie/emulator/emulator.ts";
import { compileText } from "../../support/compile.ts";
import { Scheduler } from "../../support/scheduler.ts";
import { enterFolder, save, type } from "../../support/terminal.ts";
import { codesOf, HOP } from "../cli/skein.ts";

const LINKS = { "pair[0]": ["udp://127.0.0.1:1"] };
const withStep = (step) => HOP.replace("  pair move", `  ${step}\n$&`);

/** pair[0] is an emulated drone, which is reached in memory, and the rest are virtual. */
async function lab(text, conditions = {}) {
  const { plan } = await compileText(text, { links: LINKS });
  const clock = new Scheduler();
  const emulator = new CrazyflieEmulator(plan.mission, [0], { ...conditions, clock });
  void emulator.run();
  onTestFinished(() => (emulator.stop(), clock.stop()));
  const open = async (_, robot) => emulator.linkTo(robot);
  return {
    emulator,
    clock,
    truth: () => emulator.truthOf(0),
    flyWith: (options) => fly(plan, { clock, open, confirm: () => true, ...options }),
    expectLanded: () => {
      expect(emulator.incidents).toEqual([]);
      expect(emulator.truthOf(0).motors).toBe(false);
      expect(emulator.truthOf(0).pose[2]).toBeLessThan(0.01);
    },
    /** A stream with what `lineAt` gives, 25 times a second. */
    feed: (lineAt) => {
      const stream = new PassThrough();
      let steps = 0;
      emulator.onStep((time) => {
        const line = steps++ % 4 === 0 && lineAt(time, emulator.truthOf(0).pose.slice(0, 3));
        if (line && stream.writable) stream.write(`${JSON.stringify(line)}\n`);
      });
      return stream;
    },
  };
}

describe("the operator", () => {
  test("ends a wait only once it is reached, and pauses real and virtual robots alike", async () => {
    const { flyWith, truth, expectLanded } = await lab(withStep("all wait"));
    const controls = new Controls();
    const seen = [];
    const flown = await flyWith({
      controls,
      onStatus({ time, phase, robots }) {
        seen.push({ time, phase, places: [truth().pose[1], robots[1].position[1]] });
        if (time < 1 || time > 4) controls.proceed();
        if (time > 4.8) controls.pause();
        if (time > 8) controls.resume();
      },
    });
    expect(flown).toMatchObject({ ok: true, diagnostics: [], flight: { completed: true } });
    const at = (time) => seen.find((each) => each.time >= time);
    expect([1, 3.9, 4.5, 7, 8.2].map((time) => at(time).phase)).toEqual([
      "flying",
      "waiting",
      "flying",
      "paused",
      "flying",
    ]);
    for (const place of [...at(6.5).places, ...at(7.9).places]) {
      expect(place).toBeCloseTo(at(7).places[1], 1);
      expect(Math.abs(place - 0.5)).toBeLessThan(0.4);
    }
    expect(truth().pose[1]).toBeCloseTo(1, 1);
    expectLanded();
  });

  test("cannot hold up a failsafe's handler with a pause", async () => {
    const { flyWith, emulator, expectLanded } = await lab(
      withStep("on battery < 50 % { all land }"),
    );
    const controls = new Controls();
    const flown = await flyWith({
      controls,
      onStatus({ time }) {
        if (time > 2 && !controls.isPaused) emulator.drain(0, 0.4);
        if (time > 2) controls.pause();
      },
    });
    expect(codesOf(flown)).toEqual(["low-battery"]);
    expect(flown.flight.duration).toBeLessThan(20);
    expectLanded();
  });

  test("stops the motors, which is reported once", async () => {
    const { flyWith, truth, emulator } = await lab(HOP);
    const controls = new Controls();
    const running = [];
    const flown = await flyWith({
      controls,
      onStatus({ time }) {
        if (time > 2) controls.stopMotors();
        if (truth().motors) running.push(time);
      },
    });
    expect([flown.ok, codesOf(flown)]).toEqual([false, ["motors-stopped"]]);
    expect(running.at(-1)).toBeCloseTo(2.05, 0.5);
    expect(emulator.incidents.map(({ kind }) => kind)).toContain("lock");
  });
});

describe("nothing is armed", () => {
  const CASES = {
    "with no `confirm`": [{ confirm: undefined }, "not-confirmed"],
    "by an answer that is not true": [{ confirm: async () => "no" }, "not-confirmed"],
    "once the signal is aborted": [{ signal: AbortSignal.abort() }, "aborted"],
    "if a link cannot be opened": [
      { open: () => Promise.reject(new Error("busy")) },
      "preflight-failed",
    ],
    "if the log is there already": [{ log: "package.json" }, "unwritable-output"],
    "if the tracker is silent": [{ mocap: new PassThrough() }, "preflight-failed"],
    "if `signals` gives none": [{ signals: new PassThrough() }, "preflight-failed"],
    "for a wait that nobody can end": [{}, "preflight-failed", withStep("all wait")],
    "if a robot with a link has no driver": [
      {},
      "preflight-failed",
      HOP.replace("crazyflie", "rover").replaceAll(/.*(takeoff|land).*/g, ""),
    ],
  };
  test.for(Object.keys(CASES))("%s", async (name) => {
    const [options, code, text = HOP] = CASES[name];
    const { flyWith, emulator } = await lab(text);
    const flown = await flyWith(options);
    expect([flown.ok, codesOf(flown), flown.flight, emulator.time]).toEqual([
      false,
      [code],
      undefined,
      0,
    ]);
  });

  test("by an abort while the question is open", async () => {
    const { flyWith, emulator } = await lab(HOP);
    const landing = new AbortController();
    const confirm = () => new Promise(() => landing.abort(new Error("rain")));
    const { diagnostics } = await flyWith({ confirm, signal: landing.signal });
    expect(diagnostics).toMatchObject([
      { code: "aborted", message: expect.stringContaining("rain") },
    ]);
    expect(emulator.time).toBe(0);
  });

  test("if a drone refuses", async () => {
    const { flyWith, emulator } = await lab(HOP, { brushless: true });
    const flown = await flyWith({ confirm: () => (emulator.refuseArming(0), true) });
    expect([codesOf(flown), emulator.time]).toEqual([["arming-failed"], 0]);
  });
});

test("a listener that throws lands the robots", async () => {
  const { flyWith, expectLanded } = await lab(HOP);
  const { diagnostics, flight } = await flyWith({ onStatus: ({ time }) => time > 2 && null.oops });
  expect(diagnostics).toMatchObject([{ code: "internal-error", span: { line: 15 } }]);
  expect(flight.robots[1].position[2]).toBeLessThan(0.02);
  expectLanded();
});

describe("a tracker", () => {
  const robot = "pair[0]";

  test("flies a drone that has no deck, and its bad lines are passed over", async () => {
    const { flyWith, feed, truth, expectLanded } = await lab(HOP, { mocap: true });
    let count = 0;
    const mocap = feed((_, position) => ({
      robot: count++ % 9 === 0 ? "pair[O]" : robot,
      position,
    }));
    const notes = [];
    expect(await flyWith({ mocap, onNote: (_, text) => notes.push(text) })).toMatchObject({
      ok: true,
    });
    expect(notes).toEqual([expect.stringMatching(/^line 1 .* no robot `pair\[O]`/)]);
    expect(truth().pose[1]).toBeCloseTo(1, 1);
    expectLanded();
  });

  test.for([
    ["has sent no pose", (time, position) => time < 2 && { robot, position }],
    ["jump by 1 m", (time, [x, y, z]) => ({ robot, position: [time < 2 ? x : x + 1, y, z] })],
  ])("that fails (%s) lands the robots, and none darts off", async ([words, lineAt]) => {
    const { flyWith, feed, truth, expectLanded } = await lab(withStep("pair hold 9 s"), {
      mocap: true,
    });
    const { diagnostics } = await flyWith({ mocap: feed(lineAt) });
    expect(diagnostics.find(({ code }) => code === "tracker-failed")).toMatchObject({
      message: expect.stringContaining(words),
    });
    expect(Math.abs(truth().pose[0])).toBeLessThan(0.3);
    expectLanded();
  });

  test("gives the signal that is sought, in place of the virtual one", async () => {
    const text = HOP.replace("[(0, 0), (1, 0)]", "[(0, 0), (1, 0), (0.5, 0.8)]")
      .replace(/pair move.*/, "pair seek beacon { formation: circle(radius: 50 cm) }")
      .replace("mission hop", "target beacon = source((-1, 0) m, signal: quadratic())\n$&");
    const { flyWith, emulator } = await lab(text);
    const signals = new PassThrough();
    let places = [
      [0, 0],
      [1, 0],
      [0.5, 0.8],
    ];
    let steps = 0;
    emulator.onStep(() => {
      if (steps++ % 5 > 0 || !signals.writable) return;
      places.forEach(([x, y], at) => {
        const beacon = -((x - 1) ** 2 + (y + 1) ** 2);
        signals.write(`${JSON.stringify({ robot: `pair[${at}]`, signals: { beacon } })}\n`);
      });
    });
    const onStatus = ({ robots }) => (places = robots.map(({ position }) => position));
    const { diagnostics, notices, flight } = await flyWith({ signals, onStatus });
    expect(diagnostics).toEqual([]);
    expect(notices).toContain("the signal of `beacon` is measured, outside Skein");
    const [x, y] = flight.events.find(({ kind }) => kind === "found").values;
    expect(Math.hypot(x - 1, y + 1)).toBeLessThan(0.2);
  });
});

describe("the command refuses", () => {
  test.for([
    ["--yes --log hop.mission", "unwritable-output", "never overwritten"],
    ["--yes --log a.mcap -o out", "bad-usage", "give one"],
    ["", "not-confirmed", "no terminal"],
    ["--dry-run --links udp://127.0.0.1:1", "wrong-count", "'pair[0]=udp://127.0.0.1:1'"],
    ["--dry-run --links pear=udp://127.0.0.1:1", "unknown-name", "`pear`"],
    ["--dry-run --links pair[0]=http://127.0.0.1:1", "bad-link", "is not a link"],
    ["--dry-run --links pair[0]=tcp://127.0.0.1:1", "unusable-link", "`tcp`"],
    ["--dry-run --links udp://127.0.0.1:1,udp://localhost:1", "duplicate-link", "one drone"],
    ["--dry-run --links none.yaml", "unreadable-file", "none.yaml"],
  ])("`%s` as bad usage", async ([flags, code, words]) => {
    enterFolder();
    save("hop.mission", HOP);
    const { status, found, screen } = await type(`skein fly hop.mission ${flags}`.trim());
    expect([status, found]).toEqual([2, [`error[${code}]`]]);
    expect(screen.replaceAll(/\s+/g, " ")).toContain(words);
    expect(readFileSync("hop.mission", "utf8")).toBe(HOP);
  });

  test("a plan.json that no longer passes the prover", async () => {
    const { plan } = await compileText(HOP);
    plan.mission.world.obstacles[0].shape = (
      await compileText(HOP.replace("cylinder((2, 2) m", "cylinder((0, 0.5) m"))
    ).mission.world.obstacles[0].shape;
    enterFolder();
    save("plan.json", JSON.stringify(plan));
    const { status, found, data } = await type("skein fly plan.json --yes");
    expect([status, data.checks, data.files]).toEqual([1, [], []]);
    expect(found).toEqual(["error[obstacle-too-close]"]);
  });
});
