import { expect, test } from "vitest";
import { missionOf, SPELLINGS, useEditor } from "./editor.ts";

const editor = useEditor();

test.each([
  [
    "/// Of the door.\nparam gap = 40 cm\nlet half = ga‸p / 2",
    ["param gap", "Of the door.", "= 0.4 m"],
  ],
  ["let ha‸lf = 40 cm / 2", ["= 0.2 m"]],
  ["let a = 36 k‸m/h", ["= 10 m/s"]],
  ["fn twice(x: length) = 2 * x\nlet a = tw‸ice(2 m)", ["fn twice(x: length)", "= 4 m"]],
  ["fn twice(x: length) = 2 * ‸x", ["x: length", "a length"]],
  ["let a = [for i in 0..9: (‸i, 0) * 1 m]", ["= 0", "the first of 9"]],
  ["let ‸a = [for i in 0..9: (i, 0) * 1 m]", ["[(0, 0) m, (1, 0) m", "9 items in all"]],
  ["let a = crazy‸flie", ["vehicle crazyflie", "radius: 0.065 m"]],
  [
    missionOf("drones take‸off to 1 m"),
    ["step takeoff height: positive length for quadrotor", "Climbs straight up"],
  ],
  [
    missionOf("carts move to (1, 1) m { sp‸eed: 20 cm/s }"),
    ["speed?: positive speed", "The most that", "= 0.2 m/s"],
  ],
  [missionOf("dro‸nes[0] land"), ["swarm drones", "2 robots of the vehicle crazyflie"]],
  [missionOf("let he‸ight = 50 cm * 2"), ["let height", "= 1 m"]],
])("in `%s`", async (text, parts) => {
  const { contents } = await editor.open(text).ask("hover");
  for (const part of parts) expect(contents.value).toContain(part);
});

test.each(SPELLINGS)("its range is the name's, in %s", async (_, spell) => {
  const buffer = editor.open(spell('let word = "a"\nlet a = ["#", «wo‸rd»]\n'));
  expect((await buffer.ask("hover")).range).toEqual(buffer.ranges[0]);
});

test("a comment has none", async () => {
  expect(await editor.open("// no‸thing\nlet a = 1").ask("hover")).toBeNull();
});
