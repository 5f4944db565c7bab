import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { nearestBetween } from "../../../../runtime/geometry/segments.ts";
import { compileText, errorsOf, expectRefused } from "../../../support/compile.ts";
import { eastNorth } from "../../../support/earth.ts";
import { CROSSING, pairMission } from "./rig.ts";

const SITE = [47.397742, 8.545594, 488];
const MAST = "cylinder((-20, 15) m, radius: 3 m)";
const APART = `pair takeoff to 8 m
  together {
    pair[0] move to (-20, 30) m { face: 90 deg }
    pair[1] move to (20, -20) m { speed: 2 m/s }
  }
  pair[0] photograph
  pair land`;

const exported = (text, options) => compileText(text, { target: "qgc", ...options });
function textOf({ exports }, name) {
  let text = "";
  exports.qgc[name]((piece) => (text += piece));
  return text;
}
const pathOf = ({ mission }) => {
  const placed = mission.items.filter(({ frame }) => frame === 3);
  const points = placed.map(({ params }) => [...eastNorth(SITE, params.slice(4)), params[6]]);
  return [[...points[0].slice(0, 2), 0], ...points];
};
const along = (points, step = 0.05) =>
  points.slice(1).flatMap((to, at) => {
    const from = points[at];
    const length = Math.ceil(Math.hypot(...to.map((part, axis) => part - from[axis])) / step) + 1;
    return Array.from({ length: length + 1 }, (_, k) =>
      from.map((part, axis) => part + ((to[axis] - part) * k) / length),
    );
  });
const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

describe("a mission whose ways never meet", async () => {
  const compiled = await exported(pairMission(APART, { obstacles: MAST }));
  const [first, second] = [0, 1].map((robot) => JSON.parse(textOf(compiled, `pair_${robot}.plan`)));

  test("has what QGroundControl's loader insists on", () => {
    expect(compiled.diagnostics).toEqual([]);
    expect(first).toMatchObject({
      fileType: "Plan",
      version: 1,
      groundStation: "Skein",
      mission: { version: 2, firmwareType: 12, vehicleType: 2, globalPlanAltitudeMode: 1 },
      geoFence: {
        version: 2,
        polygons: [{ version: 1, inclusion: true }],
        circles: [{ inclusion: false }],
      },
      rallyPoints: { version: 2, points: [] },
    });
    expect(eastNorth(SITE, first.mission.plannedHomePosition)).toEqual([
      expect.closeTo(-20, 1),
      expect.closeTo(0, 1),
    ]);
    first.mission.items.forEach((item, at) => {
      expect(item).toMatchObject({ type: "SimpleItem", doJumpId: at + 1, autoContinue: true });
      expect([item.params.length, item.frame]).toEqual([
        7,
        [178, 203].includes(item.command) ? 2 : 3,
      ]);
    });
    const corners = first.geoFence.polygons[0].polygon.map((each) =>
      eastNorth(SITE, each).map(Math.round),
    );
    expect(corners.join(" ")).toBe("-40,-40 -40,40 40,40 40,-40");
  });

  test("takes off, sets its speed, photographs, and lands from a waypoint straight above", () => {
    expect(second.mission.items.map(({ command }) => command)).toEqual([22, 16, 178, 16, 21]);
    expect(second.mission.items[2].params.slice(0, 3)).toEqual([1, expect.closeTo(1.9, 1), -1]);
    expect(second.mission.items[3].params[3]).toBeNull();
    const [above, shutter, landing] = first.mission.items.slice(-3);
    expect([shutter.command, shutter.params[4]]).toEqual([203, 1]);
    expect(above.params.slice(3)).toEqual([0, ...landing.params.slice(4, 6), 8]);
  });

  test("keeps its straight lines a margin from the mast", () => {
    const least = Math.min(...along(pathOf(first)).map(([x, y]) => Math.hypot(x + 20, y - 15)));
    expect(least).toBeGreaterThanOrEqual(3 + 3.4);
    expect(least).toBeLessThan(8);
  });

  test("is the same as text, after a row for the home", () => {
    const [heading, home, ...rows] = textOf(compiled, "pair_1.waypoints").trimEnd().split("\n");
    expect([heading, home.split("\t").slice(0, 4).join()]).toEqual(["QGC WPL 110", "0,1,0,16"]);
    expect(rows).toEqual(
      second.mission.items.map(({ frame, command, params }, at) =>
        [at + 1, 0, frame, command, ...params.map((each) => each ?? "nan"), 1].join("\t"),
      ),
    );
  });

  test.each(["pair_1.plan", "pair_1.waypoints"])(
    "loads again from %s, for `follow`",
    async (name) => {
      const body = `pair takeoff to 5 m\n  pair[1] follow load_waypoints("${name}")`;
      const { mission } = await compileText(pairMission(body), {
        files: { [name]: textOf(compiled, name) },
      });
      const points = mission.body[1].arguments.waypoints.value.value;
      expect(points.map((point) => point.map((part) => Math.round(10 * part) / 10 + 0))).toEqual([
        [0, -20, 8],
        [20, -20, 8],
      ]);
    },
  );
});

describe("ways that only timing keeps apart", () => {
  test("are refused at their step, with what would part them, and that does", async () => {
    const refusal = expectRefused(await exported(pairMission()), "unsynchronised");
    expect(refusal.span.line).toBe(9);
    expect(refusal.hint).toMatch(/^fly one of them 6.8 m above the other/);
    const layered = CROSSING.replace("pair move", "pair[1] move to (0, -20, 14.8) m\n  pair move");
    expect(errorsOf(await exported(pairMission(layered)))).toEqual([]);
  });

  test("include one that passes over another's take-off", async () => {
    const body =
      "pair takeoff to 8 m\n  pair[1] move to (0, -35) m\n  pair[0] move to (2, -19, 5) m";
    const refusal = expectRefused(await exported(pairMission(body)), "unsynchronised");
    expect(refusal.hint).toMatch(
      /to the side of where pair\[1\] starts, or pass over it at 14.8 m/,
    );
  });

  test("are exported with a warning, if that is asked for", async () => {
    const compiled = await exported(pairMission(), { unsynchronised: true });
    expect(compiled.diagnostics).toMatchObject([{ code: "unsynchronised", severity: "warning" }]);
    expect(Object.keys(compiled.exports.qgc)).toHaveLength(4);
  });

  test("are told from the rest as dense sampling tells them", async () => {
    const point = fc.tuple(
      fc.integer({ min: -30, max: 30 }),
      fc.integer({ min: -30, max: 30 }),
      fc.integer({ min: 5, max: 25 }),
    );
    const verdicts = new Set();
    for (const [a, b] of fc.sample(fc.tuple(point, point), { seed: 8, numRuns: 25 })) {
      const body = `pair takeoff to 5 m\n  pair move to [(${a.join()}), (${b.join()})] m\n  pair land`;
      const compiled = await exported(pairMission(body), { unsynchronised: true });
      if (!compiled.plan) continue;
      const [first, second] = [0, 1].map((robot) =>
        along(pathOf(JSON.parse(textOf(compiled, `pair_${robot}.plan`))), 0.2),
      );
      const least = first.reduce(
        (all, p) => second.reduce((own, q) => Math.min(own, gap(p, q)), all),
        Infinity,
      );
      const isWarned = compiled.diagnostics.some(({ code }) => code === "unsynchronised");
      if (Math.abs(least - 6.8) > 0.05) expect(isWarned, body).toBe(least < 6.8);
      verdicts.add(isWarned);
    }
    expect(verdicts.size).toBe(2);
  });
});

test.each([
  ["missing-origin", pairMission(APART, { origin: "" })],
  ["not-exportable", pairMission("pair takeoff to 5 m\n  pair land\n  pair takeoff to 5 m")],
  ["not-exportable", pairMission("pair takeoff to 5 m\n  pair wait")],
  [
    "not-exportable",
    pairMission("pair takeoff to 5 m")
      .replace("px4_quad", "crazyflie")
      .replace(/, links: .* }/, " }"),
  ],
  [
    "unsynchronised",
    pairMission(APART, {
      obstacles: "moving(sphere((30, 30, 25) m, radius: 1 m), velocity: (1, 0, 0) m/s)",
    }),
  ],
])("what a waypoint mission cannot hold is refused: %s (%#)", async (code, text) => {
  expectRefused(await exported(text), code);
});

test("no points on two segments are nearer than those that are found", () => {
  const point = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -3, max: 3 })));
  const segment = fc.tuple(point, point);
  const property = fc.property(segment, segment, (first, second) => {
    const [own, other] = [along(first, 0.1), along(second, 0.1)];
    const sampled = Math.min(...own.map((p) => Math.min(...other.map((q) => gap(p, q)))));
    const found = gap(...nearestBetween(first, second));
    return found <= sampled + 1e-9 && found >= sampled - 0.1;
  });
  expect(() => fc.assert(property, { seed: 1, numRuns: 300 })).not.toThrow();
});

test("a photograph is taken with its own heading, though the next step turns on the spot", async () => {
  const steps = `pair takeoff to 8 m
    pair[0] move to (-20, 30) m { face: 90 deg }
    pair[0] photograph
    pair[0] hold 3 s { face: 180 deg }
    pair[0] photograph
    pair[0] move to (-20, 0) m { face: -90 deg }
    pair land`;
  const compiled = await exported(pairMission(steps));
  expect(errorsOf(compiled)).toEqual([]);
  const { items } = JSON.parse(textOf(compiled, "pair_0.plan")).mission;
  const before = items.filter((_, at) => items[at + 1]?.command === 203);
  // Clockwise from north.
  expect(before.map(({ command, params }) => [command, params[3]])).toEqual([
    [16, 0],
    [16, 270],
  ]);
});
