import { POSE_SIZE } from "../../../../runtime/executor/trace.ts";
import { isBreach } from "../../breach.ts";
import { SPELL_KINDS } from "../../spells.ts";
import type { Surface } from "../dom.ts";
import type { Player } from "../player.ts";
import { COLOURS } from "../theme.ts";
import type { Cameras, Spot } from "./camera.ts";

/** A swarm of no more than this has its names shown. */
const MOST_NAMES = 8;
/** How near to a robot a click must fall, in pixels. */
const PICK_RADIUS = 14;
/** Pixels from a robot to the ring that says its shell is touched. */
const SHELL_GAP = 8;

/** A part of the view: its middle, half its width and half its height, in pixels. */
export type Room = number[];

/** What is drawn over the scene at a fixed size, so that it shows however far away a robot is. */
export class Markers {
  /** Where each robot is in the view. */
  spots: (Spot | undefined)[] = [];
  private readonly player: Player;
  private readonly cameras: Cameras;
  private readonly surface: Surface;
  /** An arrowhead's radius in pixels, which is less in a crowd. */
  private readonly size: number;

  constructor(player: Player, cameras: Cameras, surface: Surface) {
    this.player = player;
    this.cameras = cameras;
    this.surface = surface;
    this.size = Math.min(7, Math.max(2.5, 9.5 - 2 * Math.log10(player.replay.robots.length)));
  }

  locate(): void {
    const { poses, replay } = this.player;
    this.spots = replay.robots.map((_, robot) => {
      const at = robot * POSE_SIZE;
      return this.cameras.project(poses[at], poses[at + 1], poses[at + 2]);
    });
  }

  robotAt(x: number, y: number): number | undefined {
    let [nearest, least]: [number | undefined, number] = [undefined, Infinity];
    this.spots.forEach((spot, robot) => {
      const distance = spot ? Math.hypot(spot.x - x, spot.y - y) : Infinity;
      if (distance > Math.max(PICK_RADIUS, this.radiusOf(robot)) || distance >= least) return;
      [nearest, least] = [robot, distance];
    });
    return nearest;
  }

  /** Names keep out of the room that is `reserved`. */
  draw(reserved: Room[]): void {
    const { player } = this;
    const { picked, moment, replay } = player;
    if (picked !== undefined) this.drawRoute(picked);
    replay.robots.forEach((_, robot) => this.drawArrow(robot));
    for (const { kind, robots } of player.spells) {
      const { kind: name, tone } = SPELL_KINDS[kind];
      if (name === "shell") this.link(robots, COLOURS[tone], SHELL_GAP);
      else this.bracket(robots[0], COLOURS[tone]);
    }
    for (const event of player.events) {
      if (event.action === "light") continue;
      const age = player.ageOf(event);
      this.surface.context.globalAlpha = 1 - age;
      const colour = COLOURS[event.tone ?? (event.action === "wait" ? "caution" : "text")];
      for (const robot of replay.groups[event.group]) this.circle(robot, colour, 4 + 10 * age);
    }
    this.surface.context.globalAlpha = 1;

    const breaching = this.breachingPair();
    const marked = moment?.robots ?? [];
    this.link(marked, COLOURS.text);
    this.link(breaching, COLOURS.danger);
    const chosen = picked === undefined ? [] : [picked];
    this.link(chosen, COLOURS.accent);
    const all = replay.robots.length <= MOST_NAMES ? replay.robots.keys() : [];
    this.drawNames(new Set([...chosen, ...breaching, ...marked, ...all]), reserved);
  }

  private breachingPair(): number[] {
    const { separation } = this.player.replay;
    if (!separation) return [];
    const row = this.player.separationRow();
    const { first, second, distance, limit } = separation;
    return isBreach(distance[row], limit[row]) ? [first[row], second[row]] : [];
  }

  private radiusOf(robot: number): number {
    return Math.max(
      this.size,
      this.player.replay.robots[robot].radius * (this.spots[robot]?.scale ?? 0),
    );
  }

  /** Stands in for a body that is too small to see. */
  private drawArrow(robot: number): void {
    const { size, surface } = this;
    const spot = this.spots[robot];
    if (!spot || this.radiusOf(robot) > size) return;
    const [x, y, z, yaw] = this.player.poses.subarray(robot * POSE_SIZE);
    const ahead =
      this.cameras.project(x + Math.cos(yaw) / spot.scale, y + Math.sin(yaw) / spot.scale, z) ??
      spot;
    const angle = Math.atan2(ahead.y - spot.y, ahead.x - spot.x);
    const corner = (turn: number, reach: number): number[] => [
      spot.x + reach * size * Math.cos(angle + turn),
      spot.y + reach * size * Math.sin(angle + turn),
    ];
    const corners = [corner(0, 1.15), corner(2.35, 1.1), corner(Math.PI, 0.35), corner(-2.35, 1.1)];
    surface.polygon(corners, this.player.colours[robot]);
    if (size > 4) surface.stroke(COLOURS.back, 0.75);
  }

  /** All that the robot has yet to fly. */
  private drawRoute(robot: number): void {
    const { tracks, time, colours } = this.player;
    const spots = [this.spots[robot]];
    for (let key = tracks.keyAt(robot, time) + 1; key < tracks.starts[robot + 1]; key++) {
      const [x, y, z] = tracks.poses.subarray(key * POSE_SIZE);
      spots.push(this.cameras.project(x, y, z));
    }
    this.surface.path(spots);
    this.surface.stroke(colours[robot], 1.25, [4, 4]);
  }

  private circle(robot: number, colour: string, gap = 4): void {
    const spot = this.spots[robot];
    if (spot) this.surface.ring(spot.x, spot.y, this.radiusOf(robot) + gap, colour);
  }

  /** A square, which no other mark is. */
  private bracket(robot: number, colour: string): void {
    const { surface } = this;
    const [spot, half] = [this.spots[robot], this.radiusOf(robot) + this.size / 2];
    if (!spot) return;
    surface.context.beginPath();
    surface.context.rect(spot.x - half, spot.y - half, 2 * half, 2 * half);
    surface.stroke(colour, this.size / 4);
  }

  private link(robots: number[], colour: string, gap?: number): void {
    for (const robot of robots) this.circle(robot, colour, gap);
    const spots = robots.flatMap((robot) => this.spots[robot] ?? []);
    if (spots.length === 2)
      this.surface.line(
        spots.map(({ x, y }) => [x, y]),
        colour,
      );
  }

  private nameOf(robot: number): string {
    const { name, virtual } = this.player.replay.robots[robot];
    const isUnheard = this.player.isUnheard(robot);
    return `${name}${virtual ? " (virtual)" : ""}${isUnheard ? ", not heard" : ""}`;
  }

  /** In order of importance. Each takes a side where it covers no other name or named robot. */
  private drawNames(robots: Set<number>, reserved: Room[]): void {
    const { surface } = this;
    const shown = [...robots].flatMap((robot) => {
      const spot = this.spots[robot];
      return spot ? [{ ...spot, robot, radius: this.radiusOf(robot) }] : [];
    });
    const taken = [...reserved, ...shown.map(({ x, y, radius }) => [x, y, radius, radius])];
    for (const { robot, x, y, radius } of shown) {
      const name = this.nameOf(robot);
      const half = surface.context.measureText(name).width / 2 + 2;
      const [aside, above] = [radius + half + 5, radius + 12];
      const place = [
        [x, y - above],
        [x + aside, y],
        [x - aside, y],
        [x, y + above],
      ].find(([left, top]) =>
        taken.every(
          ([a, b, width, height]) =>
            Math.abs(a - left) > width + half || Math.abs(b - top) > height + 6,
        ),
      );
      if (!place) continue;
      taken.push([...place, half, 6]);
      surface.caption(name, place[0], place[1], COLOURS.text);
    }
  }
}
