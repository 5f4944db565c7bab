import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkFile } from "../../compiler/check.ts";
import { validateMission } from "../../compiler/ir/validate.ts";
import { needsShared, sharedPath } from "../support/shared.ts";
import { check, codesOf, flying, LAB, lower } from "./support.ts";

const CARTS = "swarm carts { vehicle: rover, start: [(9, 9), (9, 8)] m, heading: [0, 90] deg }";

/** Verbs and robots, with each `together` as a list of branches. */
function outline(statements) {
  return statements.map((each) =>
    each.kind === "step" ? `${each.verb} ${each.robots.join("")}` : each.branches.map(outline),
  );
}

function argumentsOf(step, declarations, options) {
  const given = lower(flying(step, declarations), options).body[1].arguments;
  return Object.fromEntries(Object.entries(given).map(([name, { value }]) => [name, value.value]));
}

test.for([
  ["passage", 4, 5],
  ["swap", 12, 4],
  ["warehouse", 100, 1],
  ["field", 4, 3],
])("%s.mission lowers as written", ([name, robots, statements], context) => {
  needsShared(context);
  const { diagnostics, mission } = checkFile(sharedPath("missions", `${name}.mission`), {
    read: readFileSync,
  });
  expect(diagnostics).toEqual([]);
  expect([validateMission(mission).robots.length, mission.body.length]).toEqual([
    robots,
    statements,
  ]);
});

describe("robots", () => {
  test("swarms are numbered in order, and one that gets no step is still there", () => {
    const { robots, swarms, vehicles } = lower(flying("", CARTS));
    expect(robots.map(({ name }) => name).slice(3)).toEqual(["scouts[3]", "carts[0]", "carts[1]"]);
    expect([robots[0].start, robots[5].heading]).toEqual([[-1.5, 0, 0], Math.PI / 2]);
    expect(swarms.map(({ vehicle }) => vehicles[vehicle].name)).toEqual(["crazyflie", "rover"]);
  });

  test("a swarm that only another map's missions name is left out", () => {
    const text = flying(
      "all photograph",
      `${CARTS}\nmap yard = lab\nmission other on yard { carts hold 1 s }`,
    );
    expect(check(text)).toMatchObject({ names: ["other", "demo"], diagnostics: [] });
    expect(check(text).mission).toBeUndefined();
    expect(["demo", "other"].map((mission) => lower(text, { mission }).robots.length)).toEqual([
      4, 2,
    ]);
    expect(codesOf(text, { mission: "third" })).toEqual(["unknown-mission"]);
  });

  test("a vehicle inherits what it leaves out, and its climb follows its speed", () => {
    const [vehicle] = lower(
      flying("", "vehicle crazyflie from crazyflie { max_speed: 2 m/s }"),
    ).vehicles;
    expect(vehicle).toMatchObject({
      radius: 0.065,
      downwash: [0.12, 0.12, 0.3],
      maxSpeed: 2,
      maxClimb: 2,
      endurance: 420,
    });
  });

  test("air and ground swarms share steps, but not a take-off", () => {
    expect(
      outline(lower(flying("all hold 1 s\nall return\nscouts takeoff to 1 m", CARTS)).body),
    ).toContain("return 012345");
    expect(codesOf(`${LAB}${CARTS}\nmission m on lab { all takeoff to 1 m }`)).toEqual([
      "wrong-vehicle",
    ]);
  });
});

describe("statements", () => {
  const middleOf = (steps) => outline(lower(flying(steps)).body).slice(1, -1);

  test("loops unroll, and a `let` holds to the end of its block", () => {
    const steps = "let pair = scouts[[3, 1]]\nrepeat 2 { for robot in pair { robot photograph } }";
    expect(middleOf(steps)).toEqual([
      "photograph 3",
      "photograph 1",
      "photograph 3",
      "photograph 1",
    ]);
    expect(codesOf(flying("sequence { let t = 1 s }\nscouts hold t"))).toEqual(["unknown-name"]);
  });

  test("each statement of a `together` is a branch", () => {
    const steps =
      "together {\nscouts[0..2] hold 1 s\nsequence {\nscouts[2] wait\nscouts[3] photograph\n}\n}";
    expect(middleOf(steps)).toEqual([[["hold 01"], ["wait 2", "photograph 3"]]]);
  });

  test("the passes of a `for` in a `together` run at once, unless they share a robot", () => {
    expect(middleOf("together { for i in 0..2 { scouts[i] hold 1 s } }")).toEqual([
      [["hold 0"], ["hold 1"]],
    ]);
    expect(middleOf("together { for i in 1..3 { scouts[0] hold i * 1 s } }")).toEqual([
      [["hold 0", "hold 0"]],
    ]);
  });

  test("a hold for no time is no step, so that a loop can stagger robots", () => {
    expect(middleOf("for i in 0..2 { scouts[i] hold i * 1 s }")).toEqual(["hold 1"]);
  });

  test("the strictest requirement is kept, and handlers assume nothing of the flight", () => {
    const rules = [
      "require separation >= 30 cm",
      "require separation > 50 cm",
      "require duration <= 2 min",
      "require duration <= 3 min",
    ];
    const { requirements, handlers } = lower(
      flying(`${rules.join("\n")}\non battery < 25 % { all return }\non link_lost { scouts land }`),
    );
    expect(requirements).toMatchObject({ separation: { value: 0.5 }, duration: { value: 120 } });
    expect(handlers.map(({ event, body }) => [event, ...outline(body)])).toEqual([
      [{ kind: "battery", below: 0.25 }, "return 0123"],
      [{ kind: "link_lost" }, "land 0123"],
    ]);
  });

  test("a required separation also holds for a formation at the start", () => {
    expect(check(flying("require separation >= 2 m")).diagnostics).toMatchObject([
      { code: "formation-too-tight", span: { line: 2 }, details: { found: 1, needed: 2 } },
    ]);
  });
});

describe("arguments", () => {
  test("options are absent unless given, and a backend's defaults are filled in", () => {
    const { arguments: given, span } = lower(
      flying("  scouts move to (1, 2) m { planner: rrt(step: 20 cm), face: path }"),
    ).body[1];
    expect(Object.keys(given).toSorted()).toEqual(["destination", "face", "planner"]);
    expect(given.face.value).toEqual({ type: "choice", value: "path" });
    expect(given.planner.value.value.arguments).toEqual({
      step: { value: { type: "quantity", value: 0.2, unit: "m" }, span: expect.any(Object) },
      iterations: { value: { type: "quantity", value: 20000, unit: "" } },
      goal_bias: { value: { type: "quantity", value: 0.1, unit: "" } },
    });
    expect(span).toEqual({ file: "main.mission", line: 6, column: 3, endLine: 6, endColumn: 26 });
  });

  test("a formation is made for the step's robots", () => {
    expect(
      argumentsOf(
        "scouts[0..2] move to turned(scaled(line(1 m), by: 2), by: 90 deg) at (5, 5, 2) m",
      ),
    ).toEqual({
      destination: {
        offsets: [
          [0, -1],
          [0, 1],
        ],
        at: [5, 5, 2],
      },
    });
  });

  test("colours have one spelling", () => {
    expect(
      ['"Red"', '"#F80"', '"off"'].map((colour) => argumentsOf(`scouts light ${colour}`).colour),
    ).toEqual(["red", "#ff8800", "black"]);
  });

  test("a plugin's backends and steps cost only a declaration", () => {
    const text =
      "extern avoidance dodge(gain: number = 2)\nextern control wheels() for unicycle\nextern step orbit(centre: point) from travel for quadrotor { laps: integer = 1 }";
    const options = { declarations: [{ file: "plugin.mission", text }] };
    expect(
      argumentsOf("scouts orbit (0, 0) m { avoid: shy }", "avoidance shy = dodge", options),
    ).toMatchObject({
      laps: 1,
      avoid: [{ type: "backend", value: { kind: "avoidance", name: "dodge" } }],
    });
    expect(codesOf(flying("scouts hold 1 s { control: wheels }"), options)).toEqual([
      "wrong-vehicle",
    ]);
  });

  test.each([
    ["extern planer mine()", "bad-extern"],
    ["extern planner mine() for boat", "bad-extern"],
    ["extern planner mine()\nextern control mine()", "duplicate-name"],
    ["extern planner mine(step: length = 1)", "missing-unit"],
  ])("a plugin's `%s` is refused in its own file", (text, code) => {
    const { diagnostics, sources } = check("", {
      declarations: [{ file: "plugin.mission", text }],
    });
    expect(diagnostics).toMatchObject([{ code, span: { file: "plugin.mission" } }]);
    expect(sources.get("plugin.mission")).toBe(text);
  });
});

describe("maps", () => {
  const worldOf = (fields, declarations = "") =>
    lower(
      `${declarations}\nmap m {\nbounds: box((0, 0) m, (999, 999) m)\n${fields}\n}\n${CARTS}\nmission x on m { carts wait }`,
    ).world;

  test("shapes lower with their heights, and lists of them are flattened", () => {
    const { obstacles } = worldOf(`obstacles: [
      box((2, 3) m, (1, 1) m),
      [hidden(cylinder((1, 1, 2) m, radius: 1 m, height: 3 m))],
      moving(sphere((1, 1, 1) m, radius: 50 cm), velocity: (1, 0) m/s),
      prism([(0, 0), (4, 0), (0, 4), (0, 0)] m, height: 1 m),
    ]`);
    expect(obstacles.map(({ span, ...rest }) => [span.line, rest])).toEqual([
      [5, { shape: { kind: "box", min: [1, 1], max: [2, 3] } }],
      [
        6,
        { shape: { kind: "cylinder", centre: [1, 1], radius: 1, heights: [2, 5] }, hidden: true },
      ],
      [7, { shape: { kind: "sphere", centre: [1, 1, 1], radius: 0.5 }, velocity: [1, 0, 0] }],
      [
        8,
        {
          shape: {
            kind: "prism",
            outline: [
              [0, 0],
              [4, 0],
              [0, 4],
            ],
            heights: [0, 1],
          },
        },
      ],
    ]);
  });

  test("a place on Earth is measured from the origin, even outside the map's block", () => {
    const mast = "let mast = geo(0.001 deg, 0.002 deg, 15 m) + (0, 0, 1) m";
    const { obstacles } = worldOf(
      "obstacles: [sphere(mast, 1 m)]\norigin: geo(0 deg, 0 deg, 10 m)",
      mast,
    );
    // At the equator a degree is 111.319 km of longitude and 110.574 km of latitude.
    expect(obstacles[0].shape.centre).toEqual([
      expect.closeTo(222.64, 1),
      expect.closeTo(110.57, 1),
      6,
    ]);
  });

  test("a point that its own origin waits for is refused, not dropped", () => {
    const rest = `let pad = geo(0 deg, 0 deg) + (1, 0) m\n${CARTS}\nmission x on m { carts move to pad }`;
    const site =
      "map site { bounds: box((0, 0) m, (9, 9) m), origin: geo(0 deg, 0 deg), obstacles: [cylinder(pad, 1 m)] }";
    expect(codesOf(`${site}\nmap m = site\n${rest}`)).toEqual([]);
    expect(codesOf(`${site}\nmap m = [site][0]\n${rest}`)).toEqual(["circular-definition"]);
  });

  test("a target on Earth is a different point on each map, and cannot be shifted between them", () => {
    const place = (name, north) =>
      `map ${name} { bounds: box((-999, -999) m, (999, 999) m), origin: geo(${north} deg, 0 deg) }\nmission on_${name} on ${name} { carts move to pad }`;
    const text = `${CARTS}\ntarget pad = geo(0 deg, 0 deg)\n${place("a", 0)}\n${place("b", 0.001)}`;
    const north = (mission) =>
      Math.round(lower(text, { mission }).body[0].arguments.destination.value.value[1]);
    expect([north("on_a"), north("on_b")]).toEqual([0, -111]);
    expect(codesOf(`${text}\nlet near = pad + (1, 0) m`)).toEqual(["missing-origin"]);
  });
});
