import { expect, test } from "vitest";
import { enterFolder, save, type } from "../../support/terminal.ts";
import { HOP } from "./skein.ts";

function sim(flags, text = HOP) {
  enterFolder();
  save("hop.mission", text);
  return type(`skein sim hop.mission ${flags}`);
}

test("quantities take any unit of their kind, with or without a space", async () => {
  const { status, data, screen } = await sim(
    "--latency 700 ms --noise=2 mm --loss 10% --wind 1.8 km/h --battery 90 % --cut pair[1]@2 min --seed 5",
  );
  expect(status, screen).toBe(0);
  expect(data).toMatchObject({ completed: true, failsafes: [], trackingError: { declared: 0.03 } });
  expect(data.conditions).toEqual({
    model: "dynamic",
    latency: 0.7,
    noise: 0.002,
    loss: 0.1,
    wind: 0.5,
    seed: 5,
    guard: true,
    live: false,
    battery: 0.9,
    cuts: [{ robot: "pair[1]", time: 120 }],
  });
  expect(screen).toContain("with latency 700 ms, noise 2 mm, loss 10 %, wind 0.5 m/s");
  expect(screen).toContain("within the declared 3 cm");
  expect(screen).not.toContain("GUARD");
});

test.each([
  ["--latency 700", "needs a unit", "write `--latency 700ms`\n"],
  ["--loss 0.1", "needs a unit", "`--loss 10%` or `--loss 0.1%`"],
  ["--latency 700s", "out of range", "`--latency 700ms`"],
  ["--battery 101%", "from 0 to 100%", "`--battery 30%`"],
  ["--noise -1cm", "out of range", "`--noise 2cm`"],
  ["--noise 1e999m", "out of range", "`--noise 2cm`"],
  ["--noise 2s", "is not a length", "`--noise 2cm`"],
  ["--wind 3m/s^2", "is not a speed", "`--wind 1m/s`"],
  ["--wind 3knots", "unknown unit, `knots`", "`--wind 1m/s`"],
  ["--wind 1,5m/s", "comma", "`--wind 1.5m/s`"],
  ["--cut pair[0]", "a robot and a time", "@20s"],
  ["--cut pair[0]@4", "needs a unit", "`--cut 'pair[0]@4s'`"],
  ["--cut pair[2]@4s", "no such robot", "`pair[0]` and `pair[1]`"],
  ["--model fast", "invalid", "kinematic"],
  ["--runs 0", "invalid", "from 1"],
  ["--runs 8 --shard 0/4", "invalid", "add 1"],
  ["--runs 8 --shard 5/4", "invalid", "2/8"],
  ["--runs 2 --shard 1/4", "4 shares of only 2", "whole campaign"],
  ["--shard 1/4", "for a campaign", "--runs 100"],
  ["--runs 8 --run 2", "do not go together", "leave one out"],
])("%s is bad usage, with a fix", async (flags, reason, fix) => {
  const { status, found, screen } = await sim(flags);
  expect([status, found]).toEqual([2, ["error[bad-usage]"]]);
  expect(screen.replaceAll(/\s+/g, " ")).toContain(reason);
  expect(`${screen.replaceAll(/\s+/g, " ")}\n`).toContain(fix);
});

test("flying without the guard is said loudly, and only `sim` can", async () => {
  const { screen, data } = await sim("--no-guard");
  expect(screen).toContain("THE GUARD IS OFF");
  expect(data.conditions).toMatchObject({ guard: false, live: true });
  expect((await type("skein compile hop.mission --no-guard")).status).toBe(2);
});

test("a failsafe fails the command, which still writes the flight and says what happened", async () => {
  const { status, screen, data } = await sim("--cut pair[1]@1s");
  expect(status).toBe(1);
  expect(data).toMatchObject({
    completed: false,
    failsafes: [{ kind: "link-lost", robots: ["pair[1]"] }],
  });
  expect(data.files).toHaveLength(3);
  expect(screen).toMatch(/✗ simulated[^]*not completed[^]*failsafe: link lost \(pair\[1] at/);
});
