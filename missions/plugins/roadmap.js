// A planner: a probabilistic roadmap, searched by Dijkstra's method.

function roadmap({ from, to, space, random }, { samples }) {
  const points = [from, to];
  for (let count = 0; count < samples; count++) {
    const point = space.min.map((low, axis) => low + random() * (space.max[axis] - low));
    if (space.isClear(point)) points.push(point);
  }

  const open = new Set(points.map((point) => ({ point, cost: point === from ? 0 : Infinity })));
  while (open.size > 0) {
    const node = [...open].reduce((best, each) => (each.cost < best.cost ? each : best));
    if (node.cost === Infinity) break;
    if (node.point === to) return routeTo(node);
    open.delete(node);
    for (const next of open) {
      const cost = node.cost + Math.hypot(...next.point.map((x, axis) => x - node.point[axis]));
      if (cost < next.cost && space.isClear(node.point, next.point)) {
        Object.assign(next, { cost, parent: node });
      }
    }
  }
  return undefined;
}

const routeTo = (node) => (node ? [...routeTo(node.parent), node.point] : []);

export default {
  declarations: `
    /// Joins random points that can see each other, and takes the shortest way along them.
    extern planner roadmap(samples: integer from 1 to 1000 = 200)
  `,
  planner: { roadmap },
};
