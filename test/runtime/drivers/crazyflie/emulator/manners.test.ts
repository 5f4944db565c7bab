import { expect, test } from "vitest";
import { goTo, land, switchOn } from "./rig.ts";

test("a drone takes off, goes where it is sent, and lands with its motors off", async () => {
  const { hover, send, wait, truth, told } = switchOn();
  await hover();
  send(goTo([1, 0.5, 1], 3));
  await wait(3.2);
  [1, 0.5, 1].forEach((at, axis) => expect(truth().pose[axis]).toBeCloseTo(at, 1.5));
  send(land());
  await wait(2);
  expect(truth()).toMatchObject({ motors: false, crashed: false, locked: false });
  expect(truth().pose[2]).toBe(0);
  expect(told()).toEqual([]);
});
