import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseRadio, uriOf } from "../../compiler/ir/link.ts";
import { findMissionLinkFaults, overrideLinks } from "../../compiler/links.ts";
import { compileText } from "../support/compile.ts";
import { needsShared, sharedPath } from "../support/shared.ts";
import { check, lower, readerOf } from "./support.ts";

const FLEET = `robots:
  cf1: { enabled: true, uri: radio://0/80/2M/E7E7E7E701, initial_position: [0, 1, 0] }
  off: { enabled: false, uri: nonsense, initial_position: [5, 5, 0] }
  cf2: { enabled: true, uri: "udp://127.0.0.1:19850", initial_position: [1.5, 1, 0.02] }
`;
const URIS = ["radio://0/80/2M/E7E7E7E701", "udp://127.0.0.1:19850"];
const files = { "lab.yaml": FLEET };

const linked = (links, { vehicle = "crazyflie", start = "[(0, 0), (1, 0)] m" } = {}) =>
  `map lab { bounds: box((-9, -9, 0) m, (9, 9, 3) m) }
swarm pair { vehicle: ${vehicle}, start: ${start}, links: ${links} }
mission rest on lab { pair hold 1 s }`;
const urisOf = ({ robots }) => robots.map(({ link }) => uriOf(link));

test.each([
  JSON.stringify(URIS),
  `[radio("${URIS[0]}"), udp("127.0.0.1", 19850)]`,
  '"lab.yaml"',
  'load_crazyflies("lab.yaml")',
  'load_crazyflies("lab.yaml").links[0..2]',
])("links: %s", (links) => {
  expect(urisOf(lower(linked(links), { files }))).toEqual(URIS);
});

test("a fleet file gives the starts too, on the floor", () => {
  const text = linked('"lab.yaml"', { start: 'load_crazyflies("lab.yaml").starts' });
  expect(lower(text, { files }).robots.map(({ start }) => start.join())).toEqual([
    "0,1,0",
    "1.5,1,0",
  ]);
});

test.each([
  ['["radio://0/126", "udp://a:1"]', "bad-link"],
  ['["radio://0/80/2M/E7E7E7E7E7E", "udp://a:1"]', "bad-link"],
  ['["udp://a", "udp://a:1"]', "bad-link"],
  ['["udp://a:65536", "udp://a:1"]', "bad-link"],
  ['["radio://0/80/2M/1", "radio://1/80/2m/0000000001"]', "duplicate-link"],
  ['["udp://localhost:1", "udp://127.0.0.1:1"]', "duplicate-link"],
  ['"radio://0/80"', "wrong-count"],
  ['"absent.yaml"', "unreadable-file"],
])("links: %s is %s", (links, code) => {
  expect(check(linked(links)).diagnostics).toMatchObject([{ code, span: { line: 2 } }]);
});

test.each(['udp_listen("a", 1)', 'radio("usb://0")'])(
  "%s compiles, and cannot be flown",
  async (link) => {
    const { plan, diagnostics } = await compileText(linked(`[${link}, "udp://a:1"]`));
    expect(diagnostics).toMatchObject([{ code: "unusable-link", severity: "warning" }]);
    expect(findMissionLinkFaults(plan.mission)).toMatchObject([{ severity: "error" }]);
  },
);

test("a bad URI in a fleet file is placed in that file", () => {
  const files = { "lab.yaml": FLEET.replace(":19850", "") };
  const { diagnostics } = check(linked('"lab.yaml"'), { files });
  expect(diagnostics).toMatchObject([{ details: { path: "lab.yaml", line: 4 } }]);
});

test("robots that MAVLink tells apart may share a port", () => {
  const options = { vehicle: "px4_quad", start: "[(-4, 0), (4, 0)] m" };
  const text = linked('[udp("a", 1), udp("a", 1)]', options).replace("3) m", "30) m");
  expect(urisOf(lower(text))).toEqual(["udp://a:1", "udp://a:1"]);
});

test("other links replace a mission's own, a robot's before its swarm's", () => {
  const mission = lower(linked('["udp://a:1", "udp://a:2"]'));
  const override = (links) => overrideLinks(mission, links, readerOf(files));
  const given = { "pair[1]": ["udp://b:3"], pair: ["lab.yaml"] };
  expect(urisOf(override(given).mission)).toEqual([URIS[0], "udp://b:3"]);
  expect(urisOf(mission)).toEqual(["udp://a:1", "udp://a:2"]);
  const onlyOne = override({ "pair[1]": ["udp://b:3"], pair: ["virtual"] }).mission;
  expect(onlyOne.robots.map(({ link }) => link?.name)).toEqual([undefined, "udp"]);
  const wrong = [
    { no: URIS },
    { pair: [URIS[0]] },
    { "pair[0]": ["x"] },
    { "pair[0]": ["udp://a:2"] },
  ];
  expect(wrong.flatMap((links) => override(links).diagnostics.map(({ code }) => code))).toEqual([
    "unknown-name",
    "wrong-count",
    "bad-link",
    "duplicate-link",
  ]);
});

test("Crazyswarm2's own fleet file is read", (context) => {
  needsShared(context);
  const files = { "lab.yaml": readFileSync(sharedPath("data", "crazyswarm", "crazyflies.yaml")) };
  const mission = lower(linked('"lab.yaml"', { start: "[(0, 0)] m" }), { files });
  expect(urisOf(mission)).toEqual(["radio://0/80/2M/E7E7E7E7E7"]);
});

test("a radio's URI is read as cflib reads it", (context) => {
  needsShared(context);
  const { radioUris } = JSON.parse(readFileSync(sharedPath("hardware", "crtp-vectors.json")));
  for (const { uri, dongle, channel, dataRate, addressHex } of radioUris) {
    const [rate, address] = [["250K", "1M", "2M"][dataRate], addressHex.toUpperCase()];
    expect(parseRadio(uri)).toEqual({ dongle: String(dongle), channel, rate, address });
  }
});
