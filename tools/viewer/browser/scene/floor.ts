import {
  BoxGeometry,
  BufferGeometry,
  EdgesGeometry,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  PlaneGeometry,
  Vector3,
} from "three";
import { formatLength, formatNumber } from "../../../../compiler/ir/format.ts";
import type { Replay } from "../../replay.ts";
import type { Surface } from "../dom.ts";
import { COLOURS } from "../theme.ts";
import { roundStep } from "../wording.ts";
import type { Cameras, Spot } from "./camera.ts";
import { flatten, onLayer } from "./layers.ts";
import { geometryOf } from "./shapes.ts";

/** The least side of a square, in pixels. */
const LEAST_SQUARE = 28;
/** The grid reaches this many squares from the middle of the view. */
const REACH = 80;
/** A line is drawn in parts, since software renderers drop one that passes behind the camera. */
const PARTS = 16;

/** The floor, the bounds, the areas to survey, and a grid that gets finer as the view closes in. */
export class Floor {
  readonly group = new Group();
  private readonly replay: Replay;
  private readonly grid = new LineSegments(
    new BufferGeometry(),
    new LineBasicMaterial({ color: COLOURS.grid }),
  );
  private readonly cage: LineSegments;
  private step = 1;
  /** Where the lines cross the x and the y axis. */
  private lines: number[][] = [];

  constructor(replay: Replay) {
    this.replay = replay;
    const { min, max } = replay.bounds;
    const [width, depth, height] = max.map((value, axis) => value - min[axis]);
    const [x, y, z] = max.map((value, axis) => (value + min[axis]) / 2);
    const floor = new PlaneGeometry(width, depth).translate(x, y, 0);
    const cage = new EdgesGeometry(new BoxGeometry(width, depth, height).translate(x, y, z));
    this.cage = new LineSegments(
      cage,
      new LineBasicMaterial({ color: COLOURS.bounds, opacity: 0.7 }),
    );
    this.group.add(
      onLayer("floor", new Mesh(floor, new MeshBasicMaterial({ color: COLOURS.floor }))),
      onLayer("grid", this.grid),
      onLayer("edge", this.cage),
    );
    const tint = new MeshBasicMaterial({ color: COLOURS.safe, opacity: 0.12 });
    for (const area of replay.areas) {
      this.group.add(flatten(onLayer("grid", new Mesh(geometryOf(area, 1, 48), tint))));
    }
  }

  /** `height` is the share of their height that the bounds are drawn with. */
  update(cameras: Cameras, height: number): void {
    this.cage.scale.z = height;
    const { bounds, offset } = this.replay;
    const step = roundStep(LEAST_SQUARE / cameras.scaleAt());
    const ranges = [0, 1].map((axis) => {
      const middle = Math.round(cameras.target.getComponent(axis) / step) * step;
      return [
        Math.max(bounds.min[axis], middle - REACH * step),
        Math.min(bounds.max[axis], middle + REACH * step),
      ];
    });
    const lines = ranges.map(([from, to], axis) => {
      const first = Math.ceil((from + offset[axis]) / step - 1e-6);
      const length = Math.floor((to + offset[axis]) / step + 1e-6) - first + 1;
      return Array.from({ length }, (_, index) => (first + index) * step - offset[axis]);
    });
    this.step = step;
    if (lines.join(";") === this.lines.join(";")) return;
    this.lines = lines;
    this.grid.geometry.dispose();
    const ends = lines.flatMap((crossings, axis) => {
      const [from, to] = ranges[1 - axis];
      return crossings.flatMap((crossing) =>
        Array.from({ length: 2 * PARTS }, (_, end) => {
          const along = from + ((to - from) * Math.ceil(end / 2)) / PARTS;
          return axis === 0 ? new Vector3(crossing, along, 0) : new Vector3(along, crossing, 0);
        }),
      );
    });
    this.grid.geometry = new BufferGeometry().setFromPoints(ends);
  }

  /** Coordinates along the near edges, the grid's scale and a compass. */
  annotate(surface: Surface, cameras: Cameras): void {
    for (const axis of [0, 1]) this.numberEdge(surface, cameras, axis);
    this.drawCompass(surface, cameras);
    this.drawScale(surface, cameras);
  }

  private drawCompass(surface: Surface, cameras: Cameras): void {
    const [x, y] = [30, surface.height - 26];
    const [east, north] = [Math.sin(cameras.north()), -Math.cos(cameras.north())];
    const turned = (ahead: number, aside: number): number[] => [
      x + ahead * east - aside * north,
      y + ahead * north + aside * east,
    ];
    surface.dot(x, y, 19, `${COLOURS.panel}d0`);
    surface.stroke(COLOURS.rule, 1);
    surface.polygon([turned(17, 0), turned(9, 4), turned(9, -4)], COLOURS.text);
    surface.text("N", x, y + 1, COLOURS.text, "center");
  }

  private drawScale(surface: Surface, cameras: Cameras): void {
    const y = surface.height - 15;
    const caption = `grid ${formatLength(this.step)}`;
    const bar = cameras.top ? this.step * cameras.scaleAt() : 0;
    const gap = cameras.top ? 8 : 0;
    surface.context.fillStyle = `${COLOURS.panel}d0`;
    surface.context.fillRect(
      56,
      y - 10,
      bar + gap + surface.context.measureText(caption).width + 12,
      20,
    );
    if (cameras.top)
      surface.line(
        [
          [62, y - 3],
          [62, y + 3],
          [62 + bar, y + 3],
          [62 + bar, y - 3],
        ],
        COLOURS.text,
      );
    surface.text(caption, 62 + bar + gap, y, COLOURS.muted);
  }

  private numberEdge(surface: Surface, cameras: Cameras, axis: number): void {
    const { bounds, offset } = this.replay;
    const other = 1 - axis;
    const eye = cameras.camera.position.getComponent(other) - cameras.target.getComponent(other);
    const far = !cameras.top && eye > 0;
    const edge = (far ? bounds.max : bounds.min)[other];
    const spotAt = (along: number, across: number): Spot | undefined =>
      axis === 0 ? cameras.project(along, across, 0) : cameras.project(across, along, 0);
    let last: number[] | undefined;
    for (const along of this.lines[axis]) {
      const value = along + offset[axis];
      if (Math.round(value / this.step) % 2 !== 0) continue;
      const [spot, beyond] = [
        spotAt(along, edge),
        spotAt(along, edge + ((far ? 1 : -1) * this.step) / 10),
      ];
      if (!spot || !beyond) continue;
      const text = formatNumber(value, 9);
      const { width } = surface.context.measureText(text);
      const angle = Math.atan2(beyond.y - spot.y, beyond.x - spot.x);
      const [x, y] = [spot.x + (8 + width / 2) * Math.cos(angle), spot.y + 12 * Math.sin(angle)];
      if (last && Math.abs(x - last[0]) < width + 8 && Math.abs(y - last[1]) < 14) continue;
      surface.text(text, x, y, COLOURS.muted, "center");
      last = [x, y];
    }
  }
}
