// @ts-nocheck: a test helper has no annotations, and the benchmarks import this one.
// The audit's own distances to the IR's shapes. Like the audit, it imports nothing from the source.

/**
 * A function of (x, y, z, reach) that gives the distance to a shape, or 0 inside it. Where that is
 * beyond `reach`, it may give any figure from `reach` up to the distance.
 */
export function distanceTo(shape) {
  if (shape.kind === "grid") return distanceToGrid(shape);
  if (shape.kind === "sphere") {
    const [cx, cy, cz] = shape.centre;
    return (x, y, z) => Math.max(0, norm(x - cx, y - cy, z - cz) - shape.radius);
  }
  const [bottom, top] = shape.heights ?? [-Infinity, Infinity];
  const footprint = FOOTPRINTS[shape.kind];
  return (x, y, z) => norm(footprint(shape, x, y), outside(z, bottom, top));
}

export function norm(x, y, z = 0) {
  return Math.sqrt(x * x + y * y + z * z);
}

function outside(value, low, high) {
  return Math.max(low - value, 0, value - high);
}

const FOOTPRINTS = {
  box: ({ min, max }, x, y) => norm(outside(x, min[0], max[0]), outside(y, min[1], max[1])),
  cylinder: ({ centre, radius }, x, y) => Math.max(0, norm(x - centre[0], y - centre[1]) - radius),
  prism({ outline, holes = [] }, x, y) {
    if (winds(outline, x, y) && !holes.some((hole) => winds(hole, x, y))) return 0;
    return Math.min(...[outline, ...holes].map((ring) => distanceToRing(ring, x, y)));
  },
};

/** Whether the angles that the edges subtend add up to a whole turn. */
function winds(ring, x, y) {
  let angle = 0;
  ring.forEach((corner, index) => {
    const next = ring[(index + 1) % ring.length];
    const [ax, ay, bx, by] = [corner[0] - x, corner[1] - y, next[0] - x, next[1] - y];
    angle += Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  });
  return Math.abs(angle) > Math.PI;
}

function distanceToRing(ring, x, y) {
  let least = Infinity;
  ring.forEach(([ax, ay], index) => {
    const next = ring[(index + 1) % ring.length];
    const [dx, dy] = [next[0] - ax, next[1] - ay];
    const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1);
    const share = Math.min(1, Math.max(0, along));
    least = Math.min(least, norm(ax + share * dx - x, ay + share * dy - y));
  });
  return least;
}

function distanceToGrid({ origin, cell, size, runs }) {
  const [columns, rows, layers = 1] = size;
  const flat = size.length === 2;
  const blocked = new Uint8Array(columns * rows * layers);
  for (let run = 0, start = 0; run < runs.length; start += runs[run++]) {
    if (run % 2) blocked.fill(1, start, start + runs[run]);
  }
  if (!blocked.includes(1)) return () => Infinity;

  /** In cells throughout. */
  function nearestWithin(x, y, z, radius) {
    const first = (centre) => Math.max(0, Math.floor(centre - radius));
    const last = (centre, count) => Math.min(count - 1, Math.floor(centre + radius));
    let least = radius;
    for (let layer = first(z); layer <= last(z, layers); layer++) {
      for (let row = first(y); row <= last(y, rows); row++) {
        for (let column = first(x); column <= last(x, columns); column++) {
          if (!blocked[(layer * rows + row) * columns + column]) continue;
          const across = outside(x, column, column + 1);
          const up = outside(z, layer, layer + 1);
          least = Math.min(least, norm(across, outside(y, row, row + 1), up));
        }
      }
    }
    return least;
  }

  return (x, y, z, reach) => {
    const height = flat ? 0.5 : (z - origin[2]) / cell;
    for (let radius = 1.5; ; radius *= 2) {
      const found = nearestWithin((x - origin[0]) / cell, (y - origin[1]) / cell, height, radius);
      if (found < radius || found * cell >= reach) return found * cell;
    }
  };
}
