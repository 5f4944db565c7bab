import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { simulate } from "../../../../index.ts";
import { eyebot } from "../../../../runtime/drivers/eyebot/export/eyebot.ts";
import { exportPlan } from "../../../../runtime/export/export-plan.ts";
import { compileText, errorsOf, expectRefused } from "../../../support/compile.ts";
import { textOf } from "../../../support/flown-audit.ts";
import { build, hasCompiler } from "./robios/build.ts";
import { Floor } from "./robios/floor.ts";
import { needing } from "../../../support/needs.ts";

const missionText = (name) => readFileSync(`missions/${name}.mission`, "utf8");
const exported = (text, options) => compileText(text, { target: "eyebot", ...options });
const room = (body, obstacles = "box((1.2, 0.8) m, (1.8, 1.6) m)") => `
map room { bounds: box((-1, -1, 0) m, (4, 3, 1) m), obstacles: [${obstacles}] }
swarm bots { vehicle: eyebot, start: [(0, 0), (3, 2), (0, 2)] m, heading: 90 deg }
mission test on room {
  ${body}
}`;
const CROSSING = "bots move to [(3, 2), (0, 0), (3, 0)] m { assign: order }";

/** Sets up the exported scene, with programs that start seconds apart. */
async function stage(text, conditions) {
  const compiled = await exported(text);
  expect(errorsOf(compiled)).toEqual([]);
  const [files, { plan }] = [compiled.exports.eyebot, compiled];
  const folder = build(files);
  const floor = new Floor(textOf(files["mission.wld"]), conditions);
  onTestFinished(() => (floor.close(), rmSync(folder, { recursive: true })));
  const rows = textOf(files["mission.sim"]).matchAll(/^S4 (\d+) (\d+) (\d+) (.+)$/gm);
  const bots = [...rows].map(([, x, y, phi, program], at) =>
    floor.add(
      [join(folder, program)],
      [x / 1000, y / 1000, (phi * Math.PI) / 180],
      [2.013, 0, 3.4][at],
    ),
  );
  const placeOf = ({ pose }) =>
    [0, 1].map((axis) => pose[axis] + plan.mission.world.bounds.min[axis]);
  return { plan, floor, bots, placeOf, ended: Promise.all(bots.map(({ ended }) => ended)) };
}

const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

describe(
  "the exported programs, run over a stand-in for RoBIOS",
  needing("gcc and make", hasCompiler),
  () => {
    test.each([
      [
        "convoy",
        { noise: 0.01, loss: 0.2 },
        [
          [2.6, 5.4],
          [2.6, 5.8],
        ],
      ],
      ["theses/fink/walls", { noise: 0.01 }, [[2.5, 0]]],
      ["theses/fink/trap", { noise: 0.01 }, [[3.6, 0]]],
    ])("%s arrives untouched, with %o", async (name, conditions, goals) => {
      const { floor, bots, placeOf, ended } = await stage(missionText(name), conditions);
      expect((await ended).map(({ status, errors }) => [status, errors])).toEqual(
        goals.map(() => [0, ""]),
      );
      bots.forEach((bot, at) => expect(gap(placeOf(bot), goals[at])).toBeLessThan(0.02));
      expect(Math.min(floor.clearance, floor.separation)).toBeGreaterThan(0.01);
    });

    test("on a known map, they keep within 5 cm of the simulator at every moment", async () => {
      const { plan, floor, bots, placeOf, ended } = await stage(room(CROSSING), { loss: 0.2 });
      const [track, starts] = [[], bots.map(placeOf)];
      floor.onStep = () => track.push(bots.map(placeOf));
      expect((await ended).map(({ status }) => status)).toEqual([0, 0, 0]);

      const { trace } = (await simulate(plan)).flight;
      const samples = Array.from(trace.times, (time, at) => ({
        time,
        places: bots.map((_, robot) => trace.poses.subarray(4 * (3 * at + robot))),
      }));
      const setOff = (places) =>
        places.findIndex((row) => row.some((place, at) => gap(place, starts[at]) > 0.02));
      const shift =
        setOff(track) -
        Math.round(samples[setOff(samples.map(({ places }) => places))].time / 0.005);
      const errors = samples.flatMap(({ time, places }) =>
        places.map((place, at) => gap(place, track[shift + Math.round(time / 0.005)][at])),
      );
      expect(errors.length).toBeGreaterThan(500);
      expect(Math.max(...errors)).toBeLessThan(0.05);
      expect(Math.min(floor.clearance, floor.separation)).toBeGreaterThan(0);
    });

    test("none sets off while another is still searching the radio, which takes seconds", async () => {
      const text = room("bots move to [(0, 1), (3, 1)] m").replace(", (0, 2)]", "]");
      const { ended } = await stage(text, { scan: 3.7 });
      expect((await ended).map(({ errors }) => errors)).toEqual(["", ""]);
    });

    test("a robot that is further from the map's origin than 16 bits of millimetres arrives", async () => {
      const { bots, placeOf, ended } = await stage(`
map hall { bounds: box((30, -41, 0) m, (35, -38, 1) m) }
swarm bots { vehicle: eyebot, start: [(32, -40)] m }
mission test on hall { bots move to (34, -39) m }`);
      expect(await ended).toMatchObject([{ status: 0, errors: "" }]);
      expect(gap(placeOf(bots[0]), [34, -39])).toBeLessThan(0.02);
    });

    test.each([
      ["SIGINT", "another robot has stopped", 0.8],
      ["SIGKILL", "another robot has fallen silent", 2.3],
    ])("%s for one stops the others", async (signal, reason, seconds) => {
      const { floor, bots, ended } = await stage(room(CROSSING));
      await floor.clock.sleepUntil(9);
      bots[1].child.kill(signal);
      const [first, , third] = await ended;
      expect(first).toMatchObject({
        status: 1,
        errors: expect.stringContaining(`line 5: ${reason}`),
      });
      expect(third.status).toBe(1);
      for (const { wanted, stopped } of [bots[0], bots[2]]) {
        expect(wanted).toEqual([0, 0]);
        expect(stopped - 9).toBeLessThan(seconds);
      }
    });

    test("a goal that proves to be walled in is reported", async () => {
      const text = missionText("theses/fink/walls");
      const { floor, ended } = await stage(text);
      const [x1, y1, x2, y2] = [3.1, 1.8, 3.9, 2.5];
      floor.walls.push([x1, y1, x2, y1], [x2, y1, x2, y2], [x2, y2, x1, y2], [x1, y2, x1, y1]);
      expect(await ended).toMatchObject([
        { status: 1, errors: expect.stringContaining("no way to its goal") },
      ]);
      expect(floor.clearance).toBeGreaterThan(0);
    });

    test("names stay text", async () => {
      const { plan } = await compileText(room("bots[0] move to (0, 1) m"));
      plan.mission.name = plan.mission.robots[0].name = '*/ "%s\\\n#error ??/';
      const { files } = exportPlan(plan, "eyebot", eyebot);
      rmSync(build(files), { recursive: true });
      expect(textOf(files["mission.sim"])).not.toContain("#error");
    });
  },
);

test("the scene has the hidden walls, and the program does not", async () => {
  const files = (await exported(missionText("convoy"))).exports.eyebot;
  expect(textOf(files["mission.sim"])).toContain("S4 650 600 0 bots_0.x\nS4 150 600 0 bots_1.x\n");
  expect(textOf(files["mission.wld"])).toMatch(/^floor 6850 8000\n(.*\n)*3350 3800 3350 6500\n/);
  expect(textOf(files["bots_0.c"])).toContain("{1.0, 3.0, 1.0, 5.0}");
  expect(textOf(files["bots_0.c"])).not.toContain("{3.5, 3.8");
});

test.each([
  ["avoid: orca()", "it needs `orca`"],
  ["control: leader_follower()", "there is no guard on board"],
])("a step that senses with %s is refused", async (option, problem) => {
  const hidden = "hidden(box((0.5, 0.9) m, (0.7, 1.1) m))";
  const compiled = await exported(room(`bots[0] move to (0, 1.4) m { ${option} }`, hidden));
  expect(expectRefused(compiled, "not-exportable").message).toContain(problem);
});
