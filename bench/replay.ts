// How large the replay of a big swarm is, and how long it takes to measure, to write and to open.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { compile, simulate } from "../index.ts";
import { measureFlight } from "../runtime/metrics/measure-flight.ts";
import { launchBrowser, openReplay } from "../test/support/browser.ts";
import { bundleViewer } from "../tools/viewer/bundle.ts";
import { describeFlight } from "../tools/viewer/describe-flight.ts";
import { assemblePage } from "../tools/viewer/html.ts";

/** Every robot is on a curve all the time, which is the hardest motion to pack. */
const MISSION = `
map park { bounds: box((-40, -40, 0) m, (40, 40, 5) m) }
swarm stars {
  vehicle: crazyflie
  count: 1000
  start: grid(spacing: 60 cm) at (0, 0) m
}
mission wheel on park {
  stars takeoff to 1 m
  stars hold 300 s { spin: 3 deg/s }
  stars land
}`;

/** Of all the browser's processes. With no graphics card, this includes drawing. */
async function cpuSecondsOf(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

const { plan, sources, diagnostics } = await compile("wheel.mission", {
  read: () => Buffer.from(MISSION),
});
const flight = plan && (await simulate(plan, { metrics: false })).flight;
if (!plan || !flight) throw new Error(`the mission does not fly: ${diagnostics[0]?.message}`);

const began = process.cpuUsage();
flight.report.metrics = measureFlight(plan, flight.trace, plan.legs, []);
console.log(`measured in ${(process.cpuUsage(began).user / 1e6).toFixed(1)} s of CPU`);

const script = await bundleViewer();
const before = process.cpuUsage();
const replay = describeFlight({ plan, ...flight, sources });
const html = assemblePage(replay, script);
console.log(
  `${plan.robots.length} robots for ${Math.round(plan.duration)} s: ${(Buffer.byteLength(html) / 1e6).toFixed(1)} MB,`,
  `to ${replay.tracks.tolerance * 1000} mm, written in`,
  `${(process.cpuUsage(before).user / 1e6).toFixed(1)} s of CPU`,
);

const folder = mkdtempSync(join(tmpdir(), "skein-bench-"));
const browser = await launchBrowser();
try {
  const path = join(folder, "replay.html");
  writeFileSync(path, html);
  // The browser's own start is no part of the page's.
  writeFileSync(join(folder, "blank.html"), "");
  const { page: blank } = await openReplay(browser, join(folder, "blank.html"));
  await blank.waitForTimeout(10_000);
  for (let run = 0; run < 3; run++) {
    const [start, cpu] = [performance.now(), await cpuSecondsOf(browser)];
    const { page } = await openReplay(browser, path);
    await page.screenshot();
    const [wall, used] = [(performance.now() - start) / 1000, (await cpuSecondsOf(browser)) - cpu];
    console.log(`first picture after ${wall.toFixed(1)} s, and ${used.toFixed(1)} s of CPU`);
    await page.close();
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
