import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decode } from "fast-png";
import { afterAll, afterEach, beforeEach, expect, test } from "vitest";
import { encodeRuns } from "../../../compiler/ir/grid.ts";
import { estimatesOf } from "../../../tools/log/estimates.ts";
import { reportFlight } from "../../../tools/log/flight-report.ts";
import { readLog } from "../../../tools/log/read-log.ts";
import { renderReplay } from "../../../tools/viewer/page.ts";
import {
  findBrowser,
  launchBrowser,
  NO_BROWSER,
  openReplay,
  scrubTo,
  settle,
} from "../../support/browser.ts";
import { handPlan, route, SPAN } from "../../support/hand-plan.ts";
import { VERSION_1 } from "../log/version-1.ts";
import { eventful, fly, nearMiss, room, show } from "./flights.ts";

const folder = mkdtempSync(join(tmpdir(), "skein-replay-"));
let browser, page, problems;

beforeEach((context) => context.skip(!findBrowser(), NO_BROWSER));

// No page may log an error, or ask the network for anything.
afterEach(async () => {
  await page?.close();
  if (problems?.length) throw new Error(problems.join("\n"));
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

async function open(flight, { within, viewport } = {}) {
  const path = join(folder, "replay.html");
  writeFileSync(path, renderReplay(flight));
  browser ??= await launchBrowser();
  ({ page, problems } = await openReplay(within ?? browser, path, viewport));
}

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settle(page);
}

async function textOf(selector) {
  await settle(page);
  return (await page.locator(selector).allTextContents()).map((text) => text.trim());
}

const clock = async () => (await textOf(".clock"))[0];
const pick = (name) => page.getByRole("combobox", { name: "Robot" }).selectOption(name);

/** How many pixels of a part of the page are of a colour, and where their middle is. */
async function findColour(selector, matches) {
  const { data, width, height, channels } = decode(await page.locator(selector).screenshot());
  let [count, x, y] = [0, 0, 0];
  for (let pixel = 0; pixel < width * height; pixel++) {
    const at = pixel * channels;
    if (!matches(data[at], data[at + 1], data[at + 2])) continue;
    [count, x, y] = [count + 1, x + (pixel % width), y + Math.floor(pixel / width)];
  }
  return { count, x: x / count, y: y / count, width, height };
}

const isLit = (red, green, blue) => red > 240 && green < 15 && blue < 15;
const isDanger = (red, green, blue) =>
  red > 240 && Math.abs(green - 107) + Math.abs(blue - 107) < 12;

test("scrubbing moves the robots, the marked step and the picture", async () => {
  await open(await show());
  await pick("bots[0]");
  expect(await textOf("[aria-label=Position]")).toEqual(["(-2, 0, 0) m"]);
  expect(await textOf("[aria-current]")).toEqual(["bots takeoff to 1 m"]);
  await pick("Pick a robot");
  await page.getByRole("combobox", { name: "Trails" }).selectOption("No trails");
  await page.getByRole("button", { name: "Top" }).click();
  expect((await findColour("main", isLit)).count).toBe(0);

  await scrubTo(page, 6);
  const early = await findColour("main", isLit);
  await scrubTo(page, 12);
  const late = await findColour("main", isLit);
  expect(early.x).toBeLessThan(early.width / 2 - 30);
  expect(late.x).toBeGreaterThan(late.width / 2 + 60);
  expect(await textOf("[aria-current]")).toEqual([
    "bots[0] move to (2, 0) m",
    "bots[1] move to (0, 2) m",
  ]);
  await page.locator("main").click({ position: late });
  expect(await textOf("[aria-label=Position]")).toEqual(["(2, 0, 1) m"]);

  await scrubTo(page, 16.2);
  expect(await textOf("[aria-current]")).toEqual(["bots land"]);
  expect(await textOf(".notices")).toEqual(["photograph · bots[0] and bots[1]"]);
  await scrubTo(page, 18);
  expect(await textOf(".notices")).toEqual(["wait for the operator"]);
  expect(await textOf(".verdict")).toEqual(["1 of 4 legs rehearsed, not proven"]);
  expect(problems).toEqual([]);
});

test("the page fits its window, and the keys, the timeline and the source move its clock", async () => {
  await open(await show());
  expect(await page.evaluate(() => document.documentElement.scrollHeight - innerHeight)).toBe(0);
  await press("ArrowRight", "ArrowRight", "Shift+ArrowLeft");
  expect(await clock()).toBe("0:01.95");
  await press(".", ".");
  expect(await clock()).toBe("0:16.00");
  await page.getByText("bots[1] move").click();
  expect(await clock()).toBe("0:04.00");
  await page.getByRole("slider").click();
  expect(await clock()).toMatch(/^0:(09\.9|10\.0)/);
  await press("+", "+", "+", "+", "Space");
  // The clock is rounded, so it may show the end a frame before the flight stops there.
  await page.getByTitle("Play (Space)").waitFor();
  expect(await clock()).toBe("0:20.00");
  await press("Home");
  expect(await clock()).toBe("0:00.00");
});

test("a reactive flight shows its guard, plots, finds, field and diagrams as the clock moves", async () => {
  await open(await eventful());
  await pick("bots[0]");
  await page.getByRole("combobox", { name: "Plot" }).selectOption("Guard and shells");
  await page.getByRole("button", { name: "Top" }).click();
  expect((await textOf(".unguarded"))[0]).toContain("The guard was off");
  const isField = (red, green, blue) => red > 150 && red > green + 60 && green > blue + 25;
  const isSolid = (red, green, blue) => red > green + 15 && blue > 100 && blue > red + 20;
  expect(await textOf("[aria-label=State]")).toEqual(["free"]);
  const ghost = await findColour("main", isSolid);

  await scrubTo(page, 6.5);
  expect((await findColour("main", isSolid)).count).toBeGreaterThan(ghost.count + 500);
  await page.getByRole("button", { name: "Field" }).click();
  await settle(page);
  expect((await findColour("main", isField)).count).toBeGreaterThan(5000);
  expect(await textOf("[aria-label=State]")).toEqual(["held by the guard"]);
  expect(await textOf(".reading")).toEqual(["shell contacts 0, held by the guard 1"]);
  expect(await textOf(".notices")).toEqual(["obstacle sensed · bots[0]"]);
  expect((await textOf(".metrics .note"))[0]).toBe("move · bots[0] · 0:04.00 to 0:16.00");

  const isPoint = (red, green, blue) => red === 0xe3 && green === 0xe8 && blue === 0xef;
  await scrubTo(page, 8);
  expect((await textOf(".caption"))[0]).toContain("81.2 % pruned: searched 3 of 16");
  expect(await textOf(".progress")).toEqual(["bots[0]: 2 m\nbots[1]: 0 m"]);
  const across = await findColour(".diagram", isPoint);
  await page.getByRole("combobox", { name: "Pair" }).selectOption("bots[1] and bots[0]");
  await settle(page);
  const up = await findColour(".diagram", isPoint);
  expect(up.x).toBeLessThan(across.x - 50);
  expect(up.y).toBeLessThan(across.y - 50);
});

test("an unsafe flight with no source opens at its breach", async () => {
  await open(await nearMiss());
  expect(await textOf(".verdict")).toEqual(["Not safe: 1 error"]);
  expect(await textOf(".source")).toEqual([]);
  expect(await textOf(".reading.danger")).toEqual(["bots[0] to bots[1]: 10 cm, limit 24 cm"]);
  await press("Home");
  expect(await textOf(".reading.danger")).toEqual([]);
  await page.locator(".finding").getByRole("button").click();
  expect(await clock()).toBe("0:04.00");
});

test("the plot shows a breach even where no diagnostic names it", async () => {
  const flight = await nearMiss();
  await open({ ...flight, diagnostics: [] });
  await page.addStyleTag({ content: ".track { top: auto !important; height: 45px }" });
  const breach = await findColour(".track", isDanger);
  expect(Math.abs(breach.x - breach.width / 2)).toBeLessThan(5);
});

test.for([8, 1000])("a grid of %i cells a side is drawn with north up", async (side) => {
  // Only the north-west quarter is blocked; in the large grid, by a chequer too fine for boxes.
  const cells = Uint8Array.from({ length: side * side }, (_, index) => {
    const [x, y] = [index % side, Math.floor(index / side)];
    return Number(x < side / 2 && y >= side / 2 && (side < 100 || (x + y) % 3 > 0));
  });
  const shape = {
    kind: "grid",
    origin: [-4, -4, 0],
    cell: 8 / side,
    size: [side, side],
    runs: encodeRuns(cells),
  };
  await open(
    await fly(room(handPlan([route(1, [0, -3], [3, -3])], { obstacles: [{ shape }] }), 4)),
  );
  await press("t");
  const found = await findColour("main", (red, _, blue) => red > 70 && red < 110 && blue < 135);
  expect(found.count).toBeGreaterThan(30_000);
  expect(found.x).toBeLessThan(found.width / 2 - 60);
  expect(found.y).toBeLessThan(found.height / 2 - 60);
});

test("users' text stays text", async () => {
  const hostile = `</script><!--<img src=x onerror="document.title='taken'"></title>`;
  const flight = await show();
  const { mission, robots } = flight.plan;
  mission.name = mission.world.name = robots[0].name = hostile;
  const [light] = flight.report.actions;
  light.robots[0] = light.arguments.colour.value.value = hostile;
  flight.sources.set(SPAN.file, hostile);
  const diagnostic = { code: hostile, severity: "warning", message: hostile, hint: hostile };
  await open({ ...flight, diagnostics: [{ ...diagnostic, span: SPAN }] });
  await scrubTo(page, 4);
  for (const selector of ["h1", ".line", ".notices", ".reading", ".finding"]) {
    expect((await textOf(selector))[0]).toContain(hostile);
  }
  expect(await page.title()).toBe(`${hostile} · Skein replay`);
  expect(await page.locator("img").count()).toBe(0);
});

test("a logged flight says what is not known of it, and its notes stay text", async () => {
  const path = join(folder, "cut.mcap");
  writeFileSync(path, VERSION_1.subarray(0, VERSION_1.indexOf("skein.End")));
  const log = readLog(path);
  const hostile = `</script><img src=x onerror="document.title='taken'">`;
  log.notes.push({ time: 1, level: "warning", text: hostile });
  log.plan.robots[1].name = log.plan.mission.robots[1].name = hostile;
  const estimates = estimatesOf(log);
  await open({ ...log, ...estimates, ...reportFlight(log, estimates) });
  expect(await textOf(".verdict")).toEqual(["Log cut short"]);
  expect((await textOf(".caveats"))[0]).toContain(`last heard: ${hostile} from 1.35 s on. The log`);
  expect((await textOf("table")).join()).toContain(`${hostile}warning`);
  expect(await page.locator("img").count()).toBe(0);
  const readings = () => textOf(".card :is([aria-label=Speed], [aria-label=Nearest])");
  await scrubTo(page, 2);
  await pick(hostile);
  expect(await readings()).toEqual(["not known", "not known"]);
  await pick("pair[0]");
  expect((await readings())[1]).toBe("none");
});

test("a flight of no length fits a narrow window", async () => {
  const flight = await fly(handPlan([route(1, [0, 0], [0, 0])]));
  const trace = { robots: 1, times: Float64Array.of(0), poses: new Float64Array(4) };
  flight.plan.legs = [];
  await open({ ...flight, trace }, { viewport: { width: 360, height: 640 } });
  await press("Space", "End");
  expect(await clock()).toBe("0:00.00");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("without WebGL the page says so, and the rest works", async ({ onTestFinished }) => {
  const within = await launchBrowser(["--disable-3d-apis"]);
  onTestFinished(() => within.close());
  await open(await show(), { within });
  expect((await textOf("[role=alert]"))[0]).toContain("needs WebGL 2");
  await scrubTo(page, 17);
  expect(await textOf("[aria-current]")).toEqual(["bots land"]);
});
