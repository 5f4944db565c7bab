// The built command, over UDP in real time. The flights are concurrent, and mostly wait.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { CrazyflieEmulator } from "../../../runtime/drivers/crazyflie/emulator/emulator.ts";
import { serve } from "../../../tools/emulate/serve.ts";
import { RealClock } from "../../../tools/links/real-clock.ts";
import { readLog } from "../../../tools/log/read-log.ts";
import { compileText } from "../../support/compile.ts";
import { codesOf, SKEIN } from "../cli/skein.ts";

const PASSAGE = readFileSync("missions/passage.mission", "utf8");

/** Slow, with a wide margin, so that a busy machine's stalls set off no failsafe. */
async function roomy(count, step) {
  const text = `
vehicle roomy from crazyflie { tracking_error: 30 cm, max_speed: 0.5 m/s }
map hall { bounds: box((-5, -5, 0) m, (5, 5, 3) m) }
swarm pair { vehicle: roomy, count: ${count}, start: line(spacing: 2 m) at (0, 0) m }
mission hover on hall {
  pair takeoff to 0.6 m
  ${step}
  pair land
}`;
  return { text, plan: (await compileText(text)).plan };
}

// Compiled now, since that would hold up the emulators in this process.
const HOVER = await roomy(1, "pair hold 90 s");
const CRAWL = await roomy(
  3,
  "pair move to (0, 4) m { speed: 10 cm/s, control: direct, bake: false }",
);

/** A folder with main.mission in it, in which `start` runs the command. */
function workshop({ onTestFinished }, text) {
  const folder = mkdtempSync(join(tmpdir(), "skein é "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  writeFileSync(path("main.mission"), text);
  const start = (words, [program, ...before] = [process.execPath]) => {
    const child = spawn(program, [...before, SKEIN, ...words], { cwd: folder });
    onTestFinished(() => void child.kill("SIGKILL"));
    const heard = { stdout: "", stderr: "" };
    for (const name of Object.keys(heard)) child[name].on("data", (text) => (heard[name] += text));
    const ended = once(child, "close").then(([status]) => ({ status, ...heard }));
    const until = async (isSo) => {
      while (!isSo(heard)) {
        expect(child.exitCode, heard.stdout + heard.stderr).toBeNull();
        await sleep(20);
      }
    };
    const json = async () => ({ ...(await ended), ...JSON.parse(heard.stdout) });
    return { child, ended, until, json };
  };
  return { path, start };
}

/** The same, with emulated drones in this process for the first `real` robots. */
async function lab(context, { text, plan }, { real = 1, ...conditions } = {}) {
  const robots = [...plan.robots.keys()].slice(0, real);
  const clock = new RealClock();
  const emulator = new CrazyflieEmulator(plan.mission, robots, { ...conditions, clock });
  const served = await serve(emulator);
  void emulator.run();
  context.onTestFinished(() => (emulator.stop(), served.close()));
  const links = robots.flatMap((robot) => [
    "--links",
    `${plan.robots[robot].name}=udp://127.0.0.1:${served.outlets.get(robot).port}`,
  ]);
  const isAloft = () => robots.every((robot) => emulator.truthOf(robot).pose[2] > 0.5);
  const expectLanded = () => {
    expect(emulator.incidents).toEqual([]);
    for (const robot of robots) {
      expect(emulator.truthOf(robot)).toMatchObject({ motors: false, crashed: false });
      expect(emulator.truthOf(robot).pose[2]).toBeLessThan(0.01);
    }
  };
  return { ...workshop(context, text), plan, emulator, links, isAloft, expectLanded };
}

const FLY = ["fly", "main.mission", "--yes", "--log", "flight.mcap"];

describe.concurrent("skein fly", () => {
  test("passage.mission flies, by the command that the emulator prints", async (context) => {
    const { start, path } = workshop(context, PASSAGE);
    const emulator = start(["emulate", "main.mission", "--json"]);
    const [line] = await once(createInterface(emulator.child.stderr), "line");
    const flown = await start([...JSON.parse(line).fly, "--yes", "--json"]).json();
    emulator.child.kill("SIGINT");
    const truth = await emulator.json();

    expect(flown, flown.stderr).toMatchObject({ status: 0, ok: true, completed: true });
    expect(flown.stderr).toMatch(/scouts\[3] +✓ +upload/);
    expect(flown.stderr).toMatch(/s {2}move \(line 29\): 4 of 4 active/);
    expect(flown.stderr).not.toContain("\x1b");
    expect(flown.files).toEqual([expect.stringMatching(/^out.main.flight-[\dTZ-]+\.mcap$/)]);
    expect(readLog(path(flown.files[0]))).toMatchObject({
      end: { completed: true },
      isIndexed: true,
    });
    expect(truth).toMatchObject({ status: 0, incidents: [] });
    for (const { pose, motors } of truth.robots) {
      // The kite's corners are 30 cm from the pad.
      expect(Math.hypot(pose[0] - 1.5, pose[1] - 1.8, pose[2])).toBeCloseTo(0.3, 1);
      expect(motors).toBe(false);
    }
  });

  test("Ctrl-C, again and again, lands real and virtual robots from a guarded leg", async (context) => {
    const { start, path, links, emulator, expectLanded } = await lab(context, CRAWL, { real: 2 });
    const { child, until, ended } = start([...FLY, ...links]);
    // It cannot set off until the planning thread has answered.
    await until(() => emulator.truthOf(0).pose[1] > 0.05);
    child.kill("SIGINT");
    await until(() => (child.kill("SIGINT"), emulator.truthOf(0).pose[2] < 0.2));
    const { status, stdout, stderr } = await ended;

    expect(status).toBe(1);
    expect(stderr).toMatch(/error\[aborted]: the operator stops the mission.*\n.*main.mission:7:/);
    expect(stdout).toContain("beside the real robots: pair[2]");
    expect(stdout).toContain("flown under the guard: move (line 7)");
    expect(stdout).toMatch(/not completed, .* no collision/);
    expectLanded();
    const log = readLog(path("flight.mcap"));
    expect(log).toMatchObject({ end: { completed: false }, isIndexed: true, virtual: [2] });
  });

  const ENDINGS = {
    "SIGHUP and SIGTERM": {
      act: (child) => ["SIGHUP", "SIGTERM"].forEach((signal) => child.kill(signal)),
      said: /error\[aborted]: .*\(SIG(HUP|TERM)\), so all land/,
    },
    "a closed output": {
      act: (child) => child.stdout.destroy(),
      said: /error\[aborted]: .*the output is closed, so all land/,
    },
    "an exception that nothing catches": {
      launcher: [
        process.execPath,
        "--import",
        'data:text/javascript,process.on("SIGUSR2", () => { throw Error("out of the blue") })',
      ],
      act: (child) => child.kill("SIGUSR2"),
      said: /error\[internal-error]: .*out of the blue, so all land/,
    },
  };
  test.for(Object.keys(ENDINGS))(
    "after %s the drone lands, and the log is whole",
    async (name, context) => {
      const { launcher, act, said } = ENDINGS[name];
      const { start, path, links, isAloft, expectLanded } = await lab(context, HOVER);
      const { child, until, ended } = start([...FLY, ...links], launcher);
      await until(isAloft);
      act(child);
      expect(await ended).toMatchObject({ status: 1, stderr: expect.stringMatching(said) });
      expectLanded();
      expect(readLog(path("flight.mcap"))).toMatchObject({
        end: { completed: false },
        isIndexed: true,
      });
    },
  );

  test("a disk that fills lands the drone, and what was logged can be read", async (context) => {
    const { start, path, links, isAloft, expectLanded } = await lab(context, HOVER);
    const limited = ["bash", "-c", 'ulimit -f 150; exec "$0" "$@"', process.execPath];
    const { until, json } = start([...FLY, ...links, "--json"], limited);
    await until(isAloft);
    const flown = await json();
    expect([flown.status, codesOf(flown)]).toEqual([1, ["log-failed"]]);
    expectLanded();
    expect(readLog(path("flight.mcap")).times.at(-1)).toBeGreaterThan(1);
  });

  test("--dry-run checks the robots of a plan.json, and arms none", async (context) => {
    const { start, path, plan, links, emulator } = await lab(context, HOVER, { brushless: true });
    writeFileSync(path("plan.json"), JSON.stringify(plan));
    const flown = await start(["fly", "plan.json", ...links, "--dry-run", "--json"]).json();
    expect(flown).toMatchObject({ status: 0, ok: true, completed: false, files: [] });
    expect(flown.checks.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["link", "firmware", "battery", "estimate", "position", "planner"]),
    );
    expect(emulator.time).toBe(0);
  });

  test("a failed check arms nothing and writes no log, even with --yes", async (context) => {
    const { start, path, links, emulator } = await lab(context, HOVER, { battery: 0.3 });
    const { status, stdout, stderr } = await start([...FLY, ...links]).ended;
    expect(status).toBe(1);
    expect(stdout).toMatch(/pair\[0] +✗ +battery .*charge it/);
    expect(stderr).toContain("error[preflight-failed]: 1 check failed");
    expect([emulator.time, existsSync(path("flight.mcap"))]).toEqual([0, false]);
  });
});
