import type { Replay, ReplayLeg } from "../../replay.ts";
import { type Spell, SPELL_KINDS } from "../../spells.ts";
import { box, element, Surface } from "../dom.ts";
import type { Player } from "../player.ts";
import { COLOURS, STATUS_TONES } from "../theme.ts";
import { describeEvent, describeStatus, formatClock, nameGroup, roundStep } from "../wording.ts";
import type { Band } from "./band.ts";
import { drawMark } from "./marks.ts";
import { drawPlot } from "./plot.ts";
import { drawSeparation } from "./separation-plot.ts";

/** In pixels. */
const [LEFT, RIGHT] = [76, 16];
const [RULER, LANE, MOST_LANES, EVENTS, STRIP, PLOT, GAP] = [20, 22, 66, 18, 13, 96, 6];
/** Which kinds of spell share a row. */
const STRIPS = { Shells: ["shell"], Guard: ["guard", "guard-stop"] };
const CLOCK_STEPS = [10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];

/** Legs, events and a plot on one axis of time, all of which is a slider. */
export function createTimeline(player: Player): HTMLElement {
  const { duration } = player.replay;
  const chart = new Chart(player);
  const playhead = box("playhead");
  const slider = element("input", { type: "range", ariaLabel: "Time", step: "any", min: "0" });
  slider.max = String(duration);
  slider.oninput = () => player.seek(slider.valueAsNumber);
  slider.onpointermove = ({ offsetX, offsetY }) => {
    slider.title = chart.describe(LEFT + offsetX, offsetY);
  };
  let { plot } = player;
  player.onFrame(() => {
    if (plot !== player.plot) chart.draw();
    ({ plot } = player);
    slider.value = String(player.time);
    slider.ariaValueText = formatClock(player.time);
    playhead.style.left = `${duration > 0 ? (100 * player.time) / duration : 0}%`;
  });
  const track = box("track", slider, playhead);
  track.style.inset = `0 ${RIGHT}px 0 ${LEFT}px`;
  const node = box("timeline", chart.surface.canvas, track);
  node.style.height = `${chart.height}px`;
  new ResizeObserver(() => chart.draw()).observe(node);
  return node;
}

class Chart {
  readonly surface = new Surface("fill");
  readonly height: number;
  private readonly player: Player;
  private readonly replay: Replay;
  private readonly strips: { name: string; spells: Spell[] }[];
  private readonly stripsTop: number;
  private readonly lanes: number[];
  private readonly laneHeight: number;
  private readonly eventsTop: number;
  private readonly plotTop: number;

  constructor(player: Player) {
    const { replay, allSpells } = player;
    this.player = player;
    this.strips = Object.entries(STRIPS).flatMap(([name, kinds]) => {
      const spells = allSpells.filter(({ kind }) => kinds.includes(SPELL_KINDS[kind].kind));
      return spells.length > 0 ? { name, spells } : [];
    });
    this.replay = replay;
    this.lanes = assignLanes(replay.legs);
    const count = this.lanes.reduce((most, lane) => Math.max(most, lane + 1), 1);
    this.laneHeight = Math.min(LANE, MOST_LANES / count);
    this.eventsTop = RULER + count * this.laneHeight;
    this.stripsTop = this.eventsTop + (replay.events.length > 0 ? EVENTS : 0);
    this.plotTop = this.stripsTop + this.strips.length * STRIP + GAP;
    this.height = this.plotTop + (replay.separation || player.plot ? PLOT : 0) + 2 * GAP;
  }

  draw(): void {
    const { surface } = this;
    const { legs, events, separation, findings } = this.replay;
    surface.clear();
    this.drawRuler();
    surface.text("Legs", LEFT - 8, RULER + LANE / 2 - 1, COLOURS.muted, "right");
    legs.forEach((leg, index) => this.drawLeg(leg, this.lanes[index]));
    if (events.length > 0) {
      surface.text("Events", LEFT - 8, this.eventsTop + EVENTS / 2, COLOURS.muted, "right");
      for (const event of events)
        drawMark(surface, event, this.xOf(event.time), this.eventsTop + EVENTS / 2);
    }
    this.strips.forEach(({ name, spells }, row) => {
      this.drawStrip(name, spells, this.stripsTop + row * STRIP);
    });
    const { plot } = this.player;
    const band: Band = {
      left: LEFT,
      right: surface.width - RIGHT,
      top: this.plotTop,
      height: PLOT,
    };
    if (plot) drawPlot(surface, plot, band, (time) => this.xOf(time));
    else if (separation) drawSeparation(surface, separation, band, (time) => this.xOf(time));
    for (const { severity, moment } of findings) {
      if (!moment) continue;
      const x = this.xOf(moment.time);
      const colour = severity === "error" ? COLOURS.danger : COLOURS.caution;
      surface.line(
        [
          [x, RULER],
          [x, this.height - 2 * GAP],
        ],
        colour,
        1,
        [2, 3],
      );
      surface.polygon(
        [
          [x - 4, RULER - 7],
          [x + 4, RULER - 7],
          [x, RULER],
        ],
        colour,
      );
    }
  }

  /** What lies under the pointer, for a tooltip. */
  describe(x: number, y: number): string {
    const { replay } = this;
    const near = (time: number): boolean => Math.abs(this.xOf(time) - x) < 6;
    if (y < RULER)
      return replay.findings.find(({ moment }) => moment && near(moment.time))?.message ?? "";
    if (y >= this.stripsTop) return "";
    if (y >= this.eventsTop) {
      const events = replay.events.filter(({ time }) => near(time)).slice(0, 8);
      return events.map((event) => describeEvent(replay, event)).join("\n");
    }
    const lane = Math.floor((y - RULER) / this.laneHeight);
    const leg = replay.legs.find(
      ({ start, end }, index) =>
        this.lanes[index] === lane && this.xOf(start) <= x && x <= this.xOf(end),
    );
    return leg ? `${leg.step} · ${nameGroup(replay, leg.group)} · ${describeStatus(leg)}` : "";
  }

  private xOf(time: number): number {
    return LEFT + (time / (this.replay.duration || 1)) * (this.surface.width - LEFT - RIGHT);
  }

  private drawRuler(): void {
    const { surface } = this;
    const { duration } = this.replay;
    const least = ((duration || 1) * 64) / Math.max(64, surface.width - LEFT - RIGHT);
    const step =
      least <= 5
        ? roundStep(least)
        : (CLOCK_STEPS.find((each) => each >= least) ?? 3600 * roundStep(least / 3600));
    const decimals = Math.max(0, -Math.floor(Math.log10(step)));
    for (let time = 0; time <= duration + 1e-9; time += step) {
      const x = Math.round(this.xOf(time)) + 0.5;
      surface.line(
        [
          [x, RULER - 4],
          [x, this.height - 2 * GAP],
        ],
        COLOURS.raised,
      );
      surface.text(formatClock(time, decimals), x, 8, COLOURS.muted, "center");
    }
  }

  /** The more robots at once, the stronger the colour. */
  private drawStrip(name: string, spells: Spell[], top: number): void {
    const { surface } = this;
    surface.text(name, LEFT - 8, top + STRIP / 2, COLOURS.muted, "right");
    for (const { kind, start, end } of spells) {
      const x = this.xOf(start);
      surface.context.fillStyle = `${COLOURS[SPELL_KINDS[kind].tone]}80`;
      surface.context.fillRect(x, top + 3, Math.max(1, this.xOf(end) - x), STRIP - 6);
    }
  }

  private drawLeg(leg: ReplayLeg, lane: number): void {
    const { step, start, end, status } = leg;
    const { surface, laneHeight } = this;
    const colour = COLOURS[STATUS_TONES[status]];
    const [x, y] = [this.xOf(start), RULER + lane * laneHeight];
    const [width, height] = [Math.max(1, this.xOf(end) - x - 1), laneHeight * 0.9];
    surface.context.fillStyle = `${colour}30`;
    surface.context.fillRect(x, y, width, height);
    surface.context.fillStyle = colour;
    surface.context.fillRect(x, y, Math.min(2, width), height);
    if (height < 11 || width < 20) return;
    const texts = status === "proven" ? [step] : [`${step} · ${describeStatus(leg)}`, step];
    const text = texts.find((each) => surface.context.measureText(each).width < width - 9);
    if (text) surface.text(text, x + 7, y + height / 2 + 0.5, COLOURS.text);
  }
}

/** Legs that overlap get lanes of their own, and a group keeps to its lane where it can. */
function assignLanes(legs: readonly ReplayLeg[]): number[] {
  const ends: number[] = [];
  const lastLanes = new Map<number, number>();
  return legs.map(({ start, end, group }) => {
    const isFree = (busyUntil: number): boolean => busyUntil <= start + 1e-6;
    const last = lastLanes.get(group);
    const free = last !== undefined && isFree(ends[last]) ? last : ends.findIndex(isFree);
    const lane = free < 0 ? ends.length : free;
    ends[lane] = end;
    lastLanes.set(group, lane);
    return lane;
  });
}
