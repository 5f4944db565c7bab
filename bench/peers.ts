// beacon.mission as six real processes on loopback, through a relay that loses datagrams.
// Run `npm run build`, then `node scripts/run.js bench/peers.ts [RUNS]`.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { seededRandom } from "../runtime/planners/random.ts";
import { bind, LOOPBACK } from "../tools/links/udp.ts";

const ROBOTS = [0, 1, 2, 3, 4, 5];
const LOSS = 0.2;
const FIRST_PORT = 21400;
/** Seconds between two processes' starts, and between their dates. */
const [STAGGER, SKEW] = [0.7, 4];

interface Result {
  completed: boolean;
  flown?: { duration: number; legs: { step: string; end: number }[] };
  measured?: { separation?: { value: number } };
  diagnostics: { code: string }[];
}

async function run(seed: number, killAt?: number): Promise<string> {
  const random = seededRandom(seed);
  const folder = mkdtempSync(join(tmpdir(), "skein-peers-"));
  const relays = await Promise.all(ROBOTS.map(() => bind(LOOPBACK, 0, LOOPBACK)));
  relays.forEach((relay, robot) =>
    relay.on(
      "message",
      (datagram) => random() >= LOSS && relay.send(datagram, FIRST_PORT + robot, LOOPBACK),
    ),
  );
  const env = { ...process.env, SKEIN_KEY: randomBytes(16).toString("hex") };
  const fly = async (own: number): Promise<Result | undefined> => {
    await sleep(1000 * STAGGER * own);
    const ports = relays.map((relay, robot) =>
      robot === own ? FIRST_PORT + own : relay.address().port,
    );
    const peers = ports.map((port) => `udp://${LOOPBACK}:${port}`).join();
    const clock = `data:text/javascript,const now = Date.now; Date.now = () => now() + ${1000 * SKEW * (own - 3)};`;
    const words = ["fly", "missions/beacon.mission", "--as", `searchers[${own}]`, "--peers", peers];
    const child = spawn(
      process.execPath,
      ["--import", clock, "dist/skein.js", ...words, "--yes", "--json", "-o", folder],
      { env },
    );
    child.stderr.on("data", (lines: Buffer) => {
      const time = Number(/([\d.]+) s {2}/.exec(String(lines))?.[1]);
      if (own === seed % ROBOTS.length && time >= (killAt ?? Infinity)) child.kill("SIGKILL");
    });
    const [output] = await Promise.all([text(child.stdout), once(child, "close")]);
    return output === "" ? undefined : JSON.parse(output);
  };
  const results = (await Promise.all(ROBOTS.map(fly))).filter((result) => result !== undefined);
  for (const relay of relays) relay.close();
  rmSync(folder, { recursive: true });

  const found =
    results[0].flown?.legs.find(({ step }) => step === "surround") && results[0].flown.legs[1].end;
  const codes = new Set(results.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code)));
  const closest = Math.min(...results.map(({ measured }) => measured?.separation?.value ?? NaN));
  return [
    killAt === undefined ? "none killed" : `one killed at ${killAt} s`,
    found ? `found at ${found.toFixed(1)} s` : "NOT FOUND",
    `${results.filter(({ completed }) => completed).length} of ${results.length} completed`,
    `closest ${closest.toFixed(2)} m`,
    [...codes].join(" ") || "no diagnostics",
  ].join(", ");
}

for (let seed = 1; seed <= Number(process.argv[2] ?? 3); seed++) {
  console.log(await run(seed));
  console.log(await run(seed, 4 * seed));
}
