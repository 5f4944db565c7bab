import { formatLength, formatLengths } from "../../../../compiler/ir/format.ts";
import { isBreach } from "../../breach.ts";
import { box, button, chooser, label, setText } from "../dom.ts";
import { type Player, SPEEDS } from "../player.ts";
import { formatClock } from "../wording.ts";
import { readPlot } from "./plot.ts";

/** The buttons that run the flight, its clock, and the plot's reading at this moment. */
export function createTransport(player: Player): HTMLElement {
  const play = iconButton("play", "Play (Space)", () => player.toggle());
  const speeds = SPEEDS.map((speed) => `${speed}×`);
  const speed = chooser("Speed", speeds, (index) => player.setSpeed(SPEEDS[index]));
  const clock = label("clock");
  const reading = label("reading");
  player.onFrame(() => {
    play.className = `icon ${player.playing ? "pause" : "play"}`;
    play.title = player.playing ? "Pause (Space)" : "Play (Space)";
    speed.selectedIndex = SPEEDS.indexOf(player.speed);
    setText(clock, formatClock(player.time));
    if (player.plot) {
      setText(reading, readPlot(player, player.plot));
      reading.classList.remove("danger");
    } else readSeparation(player, reading);
  });
  return box(
    "transport",
    iconButton("previous", "Previous step (,)", () => player.skip(-1)),
    play,
    iconButton("next", "Next step (.)", () => player.skip(1)),
    clock,
    label("muted", `/ ${formatClock(player.replay.duration)}`),
    speed,
    createPlotChooser(player),
    reading,
  );
}

function createPlotChooser(player: Player): HTMLElement | undefined {
  const { separation, plots } = player.replay;
  const choices = [...(separation ? [undefined] : []), ...plots];
  if (choices.length < 2) return undefined;
  const names = choices.map((plot) => plot?.name ?? "Separation");
  return chooser("Plot", names, (index) => {
    player.plot = choices[index];
    player.redraw();
  });
}

function iconButton(icon: string, title: string, act: () => void): HTMLButtonElement {
  return Object.assign(button("", title, act), { className: `icon ${icon}` });
}

/** At the nearest tick, since a distance from between ticks has no known limit to go with it. */
function readSeparation(player: Player, reading: HTMLElement): void {
  const { separation, robots } = player.replay;
  if (!separation) return;
  const row = player.separationRow();
  const [first, second] = [separation.first[row], separation.second[row]];
  const [distance, limit] = [separation.distance[row], separation.limit[row]];
  const breach = isBreach(distance, limit);
  const [apart, least] = breach
    ? formatLengths(distance, limit)
    : [formatLength(distance), formatLength(limit)];
  setText(reading, `${robots[first].name} to ${robots[second].name}: ${apart}, limit ${least}`);
  reading.classList.toggle("danger", breach);
}
