import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page, ViewportSize } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

export const NO_BROWSER = "needs Chromium or Chrome on PATH";

export function findBrowser(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const ending = process.platform === "win32" ? ".exe" : "";
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name + ending))).find(
    existsSync,
  );
}

/** Draws WebGL in software, so that it needs no graphics card. */
export async function launchBrowser(flags: string[] = []): Promise<Browser> {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error(NO_BROWSER);
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath, args: ["--enable-unsafe-swiftshader", ...flags] });
}

export interface Visit {
  page: Page;
  /** Every error that the page has logged or thrown, and every request that it has made. */
  problems: string[];
}

/** Opens a replay from a file, and waits for its first picture. */
export async function openReplay(
  browser: Browser,
  path: string,
  viewport: ViewportSize = { width: 1280, height: 800 },
): Promise<Visit> {
  // A tab in a window that stays open costs far less than a window of its own.
  const context = browser.contexts()[0] ?? (await browser.newContext());
  if (context.pages().length === 0) await context.newPage();
  const page = await context.newPage();
  await page.setViewportSize(viewport);
  const address = pathToFileURL(path).href;
  const problems: string[] = [];
  page.on("console", (message) => {
    if (message.type() === "error") problems.push(message.text());
  });
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => {
    if (request.url() !== address) problems.push(`request for ${request.url()}`);
  });
  await page.goto(address);
  await settle(page);
  return { page, problems };
}

/** Waits until what was last asked of the page has been drawn. */
export async function settle(page: Page): Promise<void> {
  await page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
}

/** Moves the replay's slider. */
export async function scrubTo(page: Page, seconds: number): Promise<void> {
  await page.getByRole("slider", { name: "Time" }).fill(String(seconds));
  await settle(page);
}
