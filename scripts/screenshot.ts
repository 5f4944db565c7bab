// Draws the README's picture of a replay.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { compile, simulate } from "../index.ts";
import { launchBrowser, openReplay, scrubTo } from "../test/support/browser.ts";
import { bundleViewer } from "../tools/viewer/bundle.ts";
import { describeFlight } from "../tools/viewer/describe-flight.ts";
import { assemblePage } from "../tools/viewer/html.ts";

const [mission = "missions/passage.mission", picture = "docs/images/replay.png"] =
  process.argv.slice(2);
/** How far through its longest leg the flight is shown. */
const SHARE = 0.5;

const { plan, sources, diagnostics } = await compile(mission);
const flight = plan && (await simulate(plan)).flight;
if (!plan || !flight) throw new Error(`${mission} does not fly: ${diagnostics[0]?.message}`);
const { start, end } = plan.legs.reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));

const folder = mkdtempSync(join(tmpdir(), "skein-screenshot-"));
const browser = await launchBrowser();
try {
  const path = join(folder, "replay.html");
  writeFileSync(
    path,
    assemblePage(describeFlight({ plan, ...flight, sources }), await bundleViewer()),
  );
  const { page, problems } = await openReplay(browser, path);
  await scrubTo(page, Number((start + SHARE * (end - start)).toFixed(1)));
  await page.getByRole("slider").blur();
  if (problems.length > 0) throw new Error(problems.join("\n"));
  mkdirSync(dirname(picture), { recursive: true });
  await page.screenshot({ path: picture });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
