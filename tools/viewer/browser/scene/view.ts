import type { Replay } from "../../replay.ts";
import { box, button, chooser, element, fill } from "../dom.ts";
import type { Keys } from "../keys.ts";
import type { Player } from "../player.ts";
import { describeEvent } from "../wording.ts";
import { createLegend } from "./legend.ts";
import { type Settings, Stage } from "./stage.ts";

const TRAILS = { "Whole trails": Infinity, "Short trails": 8, "No trails": 0 };
/** A larger swarm starts with short trails. */
const MOST_WHOLE_TRAILS = 24;
const MOST_NOTICES = 4;
/** A pointer that moves further than this, in pixels, drags rather than clicks. */
const CLICK_SLACK = 4;

/** The 3-D view with its tools, and the keys that work it. */
export function createView(player: Player): { node: HTMLElement; keys: Keys } {
  const canvas = element("canvas", { className: "fill", role: "img", ariaLabel: "The flight" });
  const context = canvas.getContext("webgl2", { antialias: true, stencil: true, alpha: false });
  const stage = context && new Stage(player, canvas, context);
  const settings = settingsFor(player.replay);
  const tools = stage ? createTools(player, stage, settings) : { nodes: [], keys: {} };
  const node = element("main", {}, [
    ...(stage
      ? [canvas, stage.overlay.canvas, createLegend(player, settings)]
      : [explainNoWebGl()]),
    box("tools", ...tools.nodes, createPicker(player)),
    createNotices(player),
  ]);
  if (stage) {
    player.onFrame(() => stage.draw(settings));
    pickOnClick(player, stage);
    new ResizeObserver(() => player.redraw()).observe(node);
    canvas.addEventListener("webglcontextrestored", () => player.redraw());
  }
  return { node, keys: tools.keys };
}

function settingsFor({ robots, obstacles }: Replay): Settings {
  const maze = obstacles.some(({ shape }) => shape.kind === "cells" && shape.flat);
  return {
    trail: TRAILS[robots.length > MOST_WHOLE_TRAILS ? "Short trails" : "Whole trails"],
    lowWalls: maze || !robots.some(({ flies }) => flies),
    follow: false,
    planned: robots.length <= MOST_WHOLE_TRAILS,
    field: false,
    signal: true,
  };
}

function createTools(
  player: Player,
  stage: Stage,
  settings: Settings,
): { nodes: HTMLElement[]; keys: Keys } {
  const { cameras } = stage;
  const tool = (
    text: string,
    title: string,
    act: () => void,
    isOn?: () => boolean,
  ): HTMLButtonElement => {
    const node = button(text, title, () => {
      act();
      player.redraw();
    });
    if (isOn) player.onFrame(() => (node.ariaPressed = String(isOn())));
    return node;
  };
  const toggle = (
    text: string,
    title: string,
    name: Exclude<keyof Settings, "trail">,
  ): HTMLButtonElement =>
    tool(
      text,
      title,
      () => (settings[name] = !settings[name]),
      () => settings[name],
    );

  const orbit = tool(
    "Orbit",
    "Drag to turn, right-drag to pan, scroll to zoom (T)",
    () => cameras.setTop(false),
    () => !cameras.top,
  );
  const top = tool(
    "Top",
    "From above, north up (T)",
    () => cameras.setTop(true),
    () => cameras.top,
  );
  const fit = tool("Fit", "Frame the map, or the flight alone (F)", () => {
    settings.follow = false;
    stage.fit();
  });
  const walls = toggle("Low walls", "Cut down what reaches from floor to ceiling (W)", "lowWalls");
  const follow = toggle("Follow", "Keep the picked robot in the middle", "follow");
  player.onFrame(() => (follow.hidden = player.picked === undefined));
  const { replay } = player;
  const planned = toggle("Planned", "The plan's paths, dashed (P)", "planned");
  const field = toggle("Field", "The potential that repels the picked robot (V)", "field");
  const signal = toggle("Signal", "The signal's contours, and the robots' gradients (S)", "signal");
  planned.hidden = !replay.planned;
  field.hidden = !replay.legs.some(({ fields }) => fields);
  signal.hidden = replay.searches.length === 0;
  const lengths = Object.values(TRAILS);
  const trails = chooser("Trails", Object.keys(TRAILS), (index) => {
    settings.trail = lengths[index];
    player.redraw();
  });
  trails.selectedIndex = lengths.indexOf(settings.trail);
  return {
    nodes: [
      box("segments", orbit, top),
      fit,
      walls,
      trails,
      planned,
      field,
      signal,
      box("spacer"),
      follow,
    ],
    keys: {
      t: () => (cameras.top ? orbit : top).click(),
      f: () => fit.click(),
      w: () => walls.click(),
      p: () => planned.click(),
      v: () => field.click(),
      s: () => signal.click(),
    },
  };
}

function createPicker(player: Player): HTMLElement {
  const names = ["Pick a robot", ...player.replay.robots.map(({ name }) => name)];
  const picker = chooser("Robot", names, (index) => player.pick(index > 0 ? index - 1 : undefined));
  player.onFrame(() => {
    const index = (player.picked ?? -1) + 1;
    if (picker.selectedIndex !== index) picker.selectedIndex = index;
  });
  return picker;
}

function pickOnClick(player: Player, { overlay: { canvas }, markers }: Stage): void {
  let pressed = [0, 0];
  canvas.addEventListener("pointerdown", ({ offsetX, offsetY }) => (pressed = [offsetX, offsetY]));
  canvas.addEventListener("click", ({ offsetX, offsetY }) => {
    if (Math.hypot(offsetX - pressed[0], offsetY - pressed[1]) > CLICK_SLACK) return;
    player.pick(markers.robotAt(offsetX, offsetY));
  });
}

/** Says in words what has just been done. */
function createNotices(player: Player): HTMLElement {
  const node = element("div", { className: "notices", role: "status" });
  let shown = "";
  player.onFrame(() => {
    const texts = player.events
      .slice(-MOST_NOTICES)
      .map((event) => describeEvent(player.replay, event));
    if (texts.join() === shown) return;
    shown = texts.join();
    fill(
      node,
      texts.map((text) => box("", text)),
    );
  });
  return node;
}

function explainNoWebGl(): HTMLElement {
  return element("div", { className: "missing", role: "alert" }, [
    element("h2", {}, ["The 3-D view needs WebGL 2"]),
    element("p", {}, [
      "This browser does not offer it. Turn on hardware acceleration in its settings, or open this " +
        "file in another browser. The rest of the page works without it.",
    ]),
  ]);
}
