import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { compileText } from "../../../support/compile.ts";
import { inFile, textOf } from "../../../support/onboard.ts";

/** Runs the script on standard input against a stand-in for Crazyswarm2, and prints its calls. */
const STAND_IN = `import json, math, sys
from types import SimpleNamespace as Bag
given, calls, now = json.loads(sys.argv[1]), [], [0.0]

class Recorder:
    def __init__(self, **fields):
        self.__dict__.update(fields)
    def __getattr__(self, call):
        return lambda *args, **_: calls.append([now[0], self.name, call, *args])

def drone(name, x):
    turn = Bag(x=0, y=0, z=math.sin(given["yaw"] / 2), w=math.cos(given["yaw"] / 2))
    return Recorder(name=name, uri=name, get_pose=lambda: {"orientation": turn},
        get_position=lambda: [x + given["aside"] + given["creep"] * now[0], 0, given["height"]],
        get_status=lambda: given["status"])

def trajectory():
    first = Bag(duration=2, px=Bag(p=[0.5, 0]), py=Bag(p=[0, 0]), pz=Bag(p=[0, 0]))
    return Bag(loadcsv=id, polynomials=[first])

def sleep(seconds):
    now[0] += seconds

drones = {"pair_0": drone("pair_0", -0.5), "pair_1": drone("pair_1", 0.5)}
everyone = Recorder(name="all", crazyflies=list(drones.values()), crazyfliesByName=drones)
swarm = Bag(allcfs=everyone, timeHelper=Bag(time=lambda: now[0], sleep=sleep))
sys.modules["crazyflie_py"] = Bag(Crazyswarm=lambda: swarm)
sys.modules["crazyflie_py.uav_trajectory"] = Bag(Trajectory=trajectory)
try:
    exec(sys.stdin.read(), {"__name__": "__main__", "__file__": "fly.py"})
finally:
    print(json.dumps(calls, default=lambda bag: vars(bag) if isinstance(bag, Bag) else None))`;

/** Of two drones that start facing north. */
async function run(context, changes = {}) {
  const given = {
    yaw: Math.PI / 2,
    status: { supervisor: 0x0e },
    aside: 0,
    creep: 0,
    height: 0,
    ...changes,
  };
  const text = inFile("1 m", { links: ", heading: 90 deg" });
  const { exports } = await compileText(text, { target: "crazyswarm" });
  const python = spawnSync("python3", ["-c", STAND_IN, JSON.stringify(given)], {
    input: textOf(exports.crazyswarm["fly.py"]),
    encoding: "utf8",
  });
  context.skip(python.error !== undefined, "needs python3");
  const calls = JSON.parse(python.stdout);
  const named = (name) => calls.filter(([, , call]) => call === name);
  return { named, complaint: python.stderr };
}

test("each filter is told its drone's heading, and then reset", async (context) => {
  const { named, complaint } = await run(context);
  expect(complaint).toBe("");
  const set = named("setParam").filter(([, name]) => name === "pair_1");
  expect(set.slice(0, 3).map((call) => call.slice(3))).toEqual([
    ["kalman.initialYaw", expect.closeTo(Math.PI / 2, 5)],
    ["kalman.resetEstimation", 1],
    ["kalman.resetEstimation", 0],
  ]);
});

test.for([
  ["faces 0 deg, and must face 90 deg", { yaw: 0 }],
  ["must be on the floor", { height: 0.5 }],
  ["has moved since its upload", { aside: -0.1, creep: 0.03 }],
])("nothing is armed or disarmed if a drone %s", async ([words, changes], context) => {
  const { named, complaint } = await run(context, changes);
  expect(complaint).toContain(words);
  expect(named("arm")).toEqual([]);
});

test("a flight begins where its drone stands, so a relative start does not move it", async (context) => {
  const { named } = await run(context, { aside: 0.04, height: 0.03 });
  const { px, pz } = named("uploadTrajectory")[1].at(-1).polynomials[0];
  expect([...px.p, ...pz.p]).toEqual(
    [0.54, -0.02, 0.03, -0.015].map((term) => expect.closeTo(term, 9)),
  );
});

test("if a drone will not arm, none is started or landed", async (context) => {
  const { named, complaint } = await run(context, { status: { supervisor: 0x44 } });
  expect(complaint).toContain("will not arm");
  expect([...named("startTrajectory"), ...named("land")]).toEqual([]);
  expect(named("arm").at(-1).slice(1)).toEqual(["all", "arm", false]);
});

test("drones are armed afresh, and disarmed over 2 s after their motors stop", async (context) => {
  // Crazyswarm2's simulator sends no status.
  const { named } = await run(context, { status: {} });
  expect(named("arm").map(([, , , isArmed]) => isArmed)).toEqual([false, true, true, false]);
  expect(named("arm").at(-1)[0] - named("land")[0][0]).toBeGreaterThan(0.3 + 2);
});
