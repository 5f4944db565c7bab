// A search of every combination of paths and every joint move. It shares no code with the planner.

/** Below 1, an offset is inside the keep-out. */
export function keepOuts({ distance, downwash }, x, y, z) {
  const ball = Math.sqrt(x * x + y * y + z * z) / distance;
  if (!downwash) return ball;
  const scaled = (x / downwash[0]) ** 2 + (y / downwash[1]) ** 2 + (z / downwash[2]) ** 2;
  return Math.min(ball, Math.sqrt(scaled));
}

/** By ternary search, of the ball and the ellipsoid apart, since each alone is convex. */
function collide(keepOut, a, nextA, b, nextB) {
  const { distance, downwash = [distance, distance, distance] } = keepOut;
  return [[distance, distance, distance], downwash].some((radii) => {
    const gapAt = (t) => {
      let sum = 0;
      for (let k = 0; k < 3; k++) {
        sum += (((a[k] - b[k]) * (1 - t) + (nextA[k] - nextB[k]) * t) / radii[k]) ** 2;
      }
      return sum;
    };
    let [low, high] = [0, 1];
    while (high - low > 1e-7) {
      const third = (high - low) / 3;
      if (gapAt(low + third) < gapAt(high - third)) high -= third;
      else low += third;
    }
    return gapAt(low) < 1;
  });
}

function everyChoice(lists) {
  return lists.reduce((all, list) => all.flatMap((some) => list.map((x) => [...some, x])), [[]]);
}

/** The robots' arrival times, for every way through that takes the least time, and that time. */
export function searchExhaustively(paths, keepOut) {
  const known = new Map<number, boolean>();
  const numbers = new Map<unknown, number>(paths.flat().map((path, at) => [path, at]));
  const isClear = (one, from, to, other, otherFrom, otherTo) => {
    const pair = numbers.get(one)! * numbers.size + numbers.get(other)!;
    const key = (pair * 256 + from + to) * 256 + otherFrom + otherTo;
    if (!known.has(key)) {
      known.set(key, !collide(keepOut, one[from], one[to], other[otherFrom], other[otherTo]));
    }
    return known.get(key);
  };
  const moves = everyChoice(paths.map(() => [0, 1]));
  let makespan = Infinity;
  let arrivals: number[][] = [];
  for (const chosen of everyChoice(paths)) {
    const seen = new Set();
    let layer = [{ cell: chosen.map(() => 0), arrived: chosen.map(() => 0) }];
    for (let time = 0; layer.length > 0 && time <= makespan; time++) {
      const next: typeof layer = [];
      for (const { cell, arrived } of layer) {
        if (cell.every((at, i) => at === chosen[i].length - 1)) {
          if (time < makespan) [makespan, arrivals] = [time, []];
          arrivals.push(arrived);
        }
        for (const move of moves) {
          const to = cell.map((at, i) => at + move[i]);
          const isLegal = chosen.every(
            (one, i) =>
              to[i] < one.length &&
              chosen.every(
                (other, j) => j >= i || isClear(one, cell[i], to[i], other, cell[j], to[j]),
              ),
          );
          if (!isLegal) continue;
          const now = arrived.map((was, i) =>
            move[i] && to[i] === chosen[i].length - 1 ? time + 1 : was,
          );
          const key = [...to, ...now].join();
          if (!seen.has(key)) next.push({ cell: to, arrived: now });
          seen.add(key);
        }
      }
      layer = next;
    }
  }
  return { makespan, arrivals };
}
