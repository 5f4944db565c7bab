import { formatLength, formatNumber } from "../../../../compiler/ir/format.ts";
import { POSE_SIZE } from "../../../../runtime/executor/trace.ts";
import { countUpTo } from "../../../../runtime/metrics/sampling.ts";
import type { Search } from "../../replay.ts";
import { type Gradient, readGradients } from "../../spells.ts";
import type { Surface } from "../dom.ts";
import type { Player } from "../player.ts";
import { COLOURS } from "../theme.ts";
import type { Cameras } from "./camera.ts";
import type { Room } from "./markers.ts";

/** An arrow's length, in pixels. */
const ARROW = 40;
/** An estimate older than this, in seconds, is no longer drawn. */
const FRESH = 1.5;
/** Of the polygon that stands for a circle. */
const SIDES = 180;

/** For `seek`: the true source, its signal, and what the robots make of it. */
export class Searches {
  /** What was last drawn that no name should cover. */
  taken: Room[] = [];
  private readonly player: Player;
  private readonly cameras: Cameras;
  private readonly surface: Surface;
  private readonly readings: { gradients: Gradient[]; times: number[] }[];

  constructor(player: Player, cameras: Cameras, surface: Surface) {
    this.player = player;
    this.cameras = cameras;
    this.surface = surface;
    this.readings = player.replay.searches.map((search) => {
      const gradients = readGradients(search.gradients);
      return { gradients, times: gradients.map(({ time }) => time) };
    });
  }

  /** The signal is that of the searches under way, or else of the next, or of the last. */
  draw(withSignal: boolean): void {
    const { time, replay } = this.player;
    this.taken = [];
    const next = replay.searches.find(({ end }) => time <= end) ?? replay.searches.at(-1);
    replay.searches.forEach((search, index) => {
      const isUnderWay = search.start <= time && time <= search.end;
      if (withSignal && (isUnderWay || search === next)) this.drawContours(search);
      if (withSignal && isUnderWay) this.drawGradients(index);
      this.drawSource(search);
    });
  }

  /** They fade with the signal. */
  private drawContours({ contours, position }: Search): void {
    const { surface, cameras } = this;
    const { min, max } = this.player.replay.bounds;
    const [east, north, z] = position;
    // They are labelled towards the middle of the map, where they are likeliest to lie on it.
    const inwards = Math.atan2((min[1] + max[1]) / 2 - north, (min[0] + max[0]) / 2 - east) + 0.5;
    contours.forEach(({ radius, strength }, level) => {
      const spots = Array.from({ length: SIDES + 1 }, (_, corner) => {
        const angle = inwards + (2 * Math.PI * corner) / SIDES;
        const [x, y] = [east + radius * Math.cos(angle), north + radius * Math.sin(angle)];
        const isInside = x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1];
        return isInside ? cameras.project(x, y, z) : undefined;
      });
      surface.context.globalAlpha = 0.55 - (0.4 * level) / contours.length;
      surface.path(spots);
      surface.stroke(COLOURS.safe, 1);
      surface.context.globalAlpha = 0.8;
      if (spots[0] && level % 2 === 1) {
        surface.caption(formatNumber(strength), spots[0].x, spots[0].y, COLOURS.safe);
      }
    });
    surface.context.globalAlpha = 1;
  }

  private drawGradients(search: number): void {
    const { time, poses, colours } = this.player;
    const { gradients, times } = this.readings[search];
    const fresh = gradients.slice(countUpTo(times, time - FRESH), countUpTo(times, time));
    for (const { robot, direction } of new Map(fresh.map((each) => [each.robot, each])).values()) {
      const [x, y, z] = poses.subarray(robot * POSE_SIZE);
      const from = this.cameras.project(x, y, z);
      if (!from || direction.every((part) => part === 0)) continue;
      const [east, north, up] = direction.map((part) => (part * ARROW) / from.scale);
      const to = this.cameras.project(x + east, y + north, z + up) ?? from;
      this.taken.push([to.x, to.y, 4, 4]);
      const angle = Math.atan2(to.y - from.y, to.x - from.x);
      const barbs = [-0.45, 0.45].map((turn) => [
        to.x - 8 * Math.cos(angle + turn),
        to.y - 8 * Math.sin(angle + turn),
      ]);
      this.surface.line(
        [from, to].map((spot) => [spot.x, spot.y]),
        colours[robot],
        1.5,
      );
      this.surface.line([barbs[0], [to.x, to.y], barbs[1]], colours[robot], 1.5);
    }
  }

  private drawSource({ source, position, found }: Search): void {
    const { surface, cameras } = this;
    const spot = cameras.project(...position);
    if (!spot) return;
    const { x, y } = spot;
    surface.dot(x, y, 3.5, COLOURS.safe);
    surface.ring(x, y, 7, COLOURS.safe);
    const guess = found && found.time <= this.player.time && cameras.project(...found.estimate);
    const text = guess ? `${source}, found ${formatLength(found.error)} off` : source;
    surface.caption(text, x, y + 18, COLOURS.safe);
    this.taken.push([x, y + 18, surface.context.measureText(text).width / 2, 6]);
    if (!guess) return;
    for (const slope of [-1, 1]) {
      const stroke = [-5, 5].map((step) => [guess.x + step, guess.y + slope * step]);
      surface.line(stroke, COLOURS.text, 1.5);
    }
  }
}
