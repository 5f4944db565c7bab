import {
  BufferAttribute,
  type BufferGeometry,
  DataTexture,
  EdgesGeometry,
  Group,
  LinearMipmapLinearFilter,
  LineBasicMaterial,
  LineDashedMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  NotEqualStencilFunc,
  PlaneGeometry,
  ReplaceStencilOp,
  RGFormat,
  Vector3,
} from "three";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
import type { CellImage, Replay, ReplayObstacle } from "../../replay.ts";
import { decodeBase64 } from "../../varint.ts";
import { COLOURS } from "../theme.ts";
import { flatten, GLASS_MARK, onLayer } from "./layers.ts";
import { geometryOf, reachesCeiling, type Solid } from "./shapes.ts";

/** On a map of more shapes than this, round ones are coarse and none is outlined. */
const MOST_FINE_SHAPES = 2000;
/** Faces that meet at more than this many degrees get an edge. */
const CREASE = 24;

/** Obstacles that look and move alike, and so are drawn at once. */
interface Batch extends Omit<ReplayObstacle, "shape"> {
  shapes: Solid[];
  tall: boolean;
  /** Drawn as a ghost, since no robot knows of it yet. */
  ghost?: boolean;
}

export class Obstacles {
  readonly group = new Group();
  /** The share of its height that a low wall keeps. */
  readonly lowered: number;
  /** Those that reach from floor to ceiling. */
  private readonly walls: Group[] = [];
  private readonly movers: { group: Group; velocity: Vector3 }[] = [];
  private readonly finds: { time: number; ghost: Group; solid: Group }[] = [];
  private readonly ceiling: number;
  private readonly extent: number;
  private readonly fine: boolean;

  constructor({ obstacles, bounds: { min, max }, robots }: Replay) {
    this.ceiling = max[2];
    this.extent = Math.max(max[0] - min[0], max[1] - min[1]);
    this.fine = obstacles.length <= MOST_FINE_SHAPES;
    const widest = robots.reduce((most, { radius }) => Math.max(most, radius), 0);
    const cell = obstacles.reduce(
      (most, { shape }) => Math.max(most, shape.kind === "cells" ? shape.cell : 0),
      0,
    );
    this.lowered = Math.min(1, Math.max(2 * widest, cell / 2) / this.ceiling);

    const batches = new Map<string, Batch>();
    for (const obstacle of obstacles) {
      const { shape, hidden, sensed, velocity } = obstacle;
      if (shape.kind === "image") {
        this.place(new Group().add(imageOf(shape, colourOf(obstacle))), velocity, true);
        continue;
      }
      const tall = reachesCeiling(shape);
      const key = JSON.stringify([hidden, sensed, velocity, tall, shape.kind === "cells"]);
      const batch = batches.get(key) ?? { hidden, sensed, velocity, tall, shapes: [] };
      batch.shapes.push(shape);
      batches.set(key, batch);
    }
    for (const batch of batches.values()) {
      const first = this.build({ ...batch, ghost: batch.hidden });
      if (batch.sensed === undefined) continue;
      this.finds.push({ time: batch.sensed, ghost: first, solid: this.build(batch) });
    }
  }

  /** `height` is the share of their height that the walls keep. */
  update(time: number, height: number): void {
    for (const { group, velocity } of this.movers)
      group.position.copy(velocity).multiplyScalar(time);
    for (const wall of this.walls) wall.scale.z = height;
    for (const find of this.finds) {
      find.solid.visible = time >= find.time;
      find.ghost.visible = time < find.time;
    }
  }

  private build(batch: Batch): Group {
    const { shapes, ghost, tall } = batch;
    const color = colourOf(batch);
    const parts = shapes.map((shape) => geometryOf(shape, this.ceiling, this.fine ? 48 : 12));
    const geometry = parts.length > 1 ? mergeGeometries(parts) : parts[0];
    const cells = shapes[0].kind === "cells";
    const voxels = cells && !tall;
    if (voxels) shadeByHeight(geometry, this.ceiling);

    // The stencil lets each pixel be tinted once, where faces coincide.
    const glass = new MeshLambertMaterial({
      color,
      opacity: ghost ? 0.12 : voxels ? 0.7 : 0.42,
      vertexColors: voxels,
      stencilWrite: true,
      stencilRef: ghost ? GLASS_MARK + 1 : GLASS_MARK,
      stencilFunc: NotEqualStencilFunc,
      stencilZPass: ReplaceStencilOp,
      ...BEHIND_EDGES,
    });
    const group = new Group().add(onLayer("glass", new Mesh(geometry, glass)));
    if (!ghost) {
      const depth = new MeshBasicMaterial({ colorWrite: false, ...BEHIND_EDGES });
      group.add(onLayer("depth", new Mesh(geometry, depth)));
    }
    if (!ghost && tall) {
      const material = new MeshBasicMaterial({
        color: batch.velocity || batch.hidden ? color : COLOURS.rule,
      });
      group.add(flatten(onLayer("footprint", new Mesh(geometry, material))));
    }
    if (this.fine && !cells) group.add(this.outline(parts, color, ghost));
    if (tall) this.walls.push(group);
    this.place(group, batch.velocity, tall);
    return group;
  }

  private outline(parts: BufferGeometry[], color: string, ghost = false): LineSegments {
    const edges = mergeGeometries(parts.map((part) => new EdgesGeometry(part, CREASE)));
    const dash = this.extent / 120;
    const material = ghost
      ? new LineDashedMaterial({ color, dashSize: dash, gapSize: dash })
      : new LineBasicMaterial({ color, opacity: 0.8 });
    return onLayer("edge", new LineSegments(edges, material).computeLineDistances());
  }

  private place(group: Group, velocity: ReplayObstacle["velocity"], tall: boolean): void {
    this.group.add(group);
    if (!velocity) return;
    const [x, y, z] = velocity;
    this.movers.push({ group, velocity: new Vector3(x, y, tall ? 0 : z) });
  }
}

const BEHIND_EDGES = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };

function colourOf({ hidden, velocity }: Omit<ReplayObstacle, "shape">): string {
  if (hidden) return COLOURS.unmapped;
  return velocity ? COLOURS.moving : COLOURS.obstacle;
}

/** Higher is lighter, which tells the layers of a voxel map apart even from above. */
function shadeByHeight(geometry: BufferGeometry, ceiling: number): void {
  const { array } = geometry.attributes.position;
  const shades = Float32Array.from(array, (_, index) => {
    const height = array[index - (index % 3) + 2];
    return 0.25 + 0.95 * Math.min(1, height / ceiling);
  });
  geometry.setAttribute("color", new BufferAttribute(shades, 3));
}

function imageOf({ origin, cell, size: [columns, rows], bits }: CellImage, color: string): Mesh {
  const bytes = decodeBase64(bits);
  // An alpha map is read from the second channel.
  const pixels = new Uint8Array(2 * columns * rows);
  for (let index = 0; index < columns * rows; index++) {
    pixels[2 * index + 1] = 255 * ((bytes[index >> 3] >> (index & 7)) & 1);
  }
  const alphaMap = new DataTexture(pixels, columns, rows, RGFormat);
  Object.assign(alphaMap, {
    generateMipmaps: true,
    minFilter: LinearMipmapLinearFilter,
    needsUpdate: true,
  });
  const [width, depth] = [columns * cell, rows * cell];
  const plane = new PlaneGeometry(width, depth).translate(
    origin[0] + width / 2,
    origin[1] + depth / 2,
    0,
  );
  return onLayer(
    "footprint",
    new Mesh(plane, new MeshBasicMaterial({ color, alphaMap, opacity: 0.7 })),
  );
}
