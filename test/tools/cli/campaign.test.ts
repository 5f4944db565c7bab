import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { enterFolder, save, type } from "../../support/terminal.ts";
import { project, SKEIN } from "./skein.ts";

const DRIVE = `param far = 1 m
map yard { bounds: box((0, 0) m, (6, 6) m) }
swarm carts { vehicle: rover, start: [(1, 1), (1, 3)] m }
mission drive on yard {
  carts move to [(1 m + far, 1 m), (1 m + far, 3 m)] { avoid: mine, bake: false }
}
`;

/** A mission that needs its plugin in flight, where the plugin first runs `deed` at each tick. */
function driving(deed = "") {
  return project({
    "my drive.mission": DRIVE,
    "mine.mjs": `import { isMainThread } from "node:worker_threads";
      const mine = () => ({ wanted }) => { ${deed}; return wanted; };
      export default { declarations: "extern avoidance mine()", avoidance: { mine } };`,
  });
}

const SIM = ["sim", "my drive.mission", "--plugin", "mine.mjs", "--noise", "2 mm", "--loss", "20%"];

test("threads, shards and the printed command all give the same bytes", () => {
  const { json, shell, contents, read, write } = driving();
  const campaign = [...SIM, "--set", "far=80 cm", "--seed", "4", "--runs", "5"];
  const whole = json(...campaign, "--jobs", "3", "-o", "whole");
  expect(whole).toMatchObject({ status: 0, diagnostics: [], legs: [{ status: "rehearsed" }] });
  expect(whole.summary).toMatchObject({ flown: 5, succeeded: 5, varied: true });
  const { "campaign.json": text, ...worst } = contents("whole");

  expect(shell(`${whole.replay} -o again`).status).toBe(0);
  expect(contents("again")).toEqual(worst);
  expect(JSON.parse(worst["report.json"])).toMatchObject({
    conditions: { seed: whole.summary.worst.seed },
    duration: whole.summary.worst.duration,
  });

  // Another machine's shard is being written, by a process that this one cannot see.
  const draft = ".campaign-2-of-2.json.skein-4194305.tmp";
  write(`shards/${draft}`, "");
  json(...campaign, "--jobs", "1", "--shard", "1/2", "-o", "shards");
  expect(Object.keys(contents("shards"))).toEqual([draft, "campaign-1-of-2.json"]);
  json(...campaign, "--jobs", "1", "--shard", "2/2", "-o", "shards");
  expect(json("merge", "shards")).toMatchObject({ status: 0, replay: whole.replay });
  expect(read("shards/campaign.json")).toBe(text);
});

test.each([
  ["process.exit(3)", "exited with status 3"],
  ["void Promise.reject(new Error('later'))", "later"],
])("a thread that ends by %s ends the campaign, which writes nothing", (deed, words) => {
  const { json, path } = driving(`if (!isMainThread) ${deed}`);
  expect(json(...SIM, "--runs", "50", "--jobs", "1")).toMatchObject({
    status: 2,
    diagnostics: [{ code: "bad-plugin", message: expect.stringContaining(words) }],
  });
  expect(existsSync(path("out"))).toBe(false);
});

test("a plugin that does not repeat itself is found out", () => {
  const { json } = driving("wanted = wanted.map((part) => part * (1 - Math.random() / 100))");
  expect(json(...SIM, "--runs", "1").diagnostics).toMatchObject([
    { code: "bad-plugin", message: expect.stringContaining("came out differently") },
  ]);
});

test.skipIf(process.platform === "win32")("Ctrl-C ends it at once, with no file", async () => {
  const { path } = driving("if (!isMainThread) console.error('flying')");
  const words = [SKEIN, ...SIM, "--runs", "100000", "--jobs", "1"];
  const child = spawn(process.execPath, words, { cwd: path(".") });
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(readdirSync(path("."))).toEqual(["mine.mjs", "my drive.mission"]);
});

test("failed runs are one error, at the worst one's step, and fail the merge too", async () => {
  enterFolder();
  save("main.mission", DRIVE.replace(/ { avoid.*/, ""));
  const flat = "skein sim main.mission --runs 1 --battery 5%";
  const { status, found, screen } = await type(flat);
  expect([status, found]).toEqual([1, ["error[failed-runs]"]]);
  expect(screen).toMatch(/main.mission:\d[^]*0 of 1 run succeeded[^]*failures: low-battery 1/);
  await type(`${flat} --shard 1/1 -o part`);
  expect(await type("skein merge part")).toMatchObject({ status, found });
  expect((await type("skein merge out/main/report.json")).found).toEqual(["error[wrong-format]"]);
  expect((await type("skein merge out/main")).found).toEqual(["error[missing-shard]"]);
  expect((await type("skein merge nowhere")).found).toEqual(["error[unreadable-file]"]);
  const other = await type("skein sim main.mission --set far=2m");
  expect(other.screen).toMatch(/stale-output[^]*campaign\.json/);
});
