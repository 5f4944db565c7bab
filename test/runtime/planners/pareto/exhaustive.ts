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
  const tables = new Map(paths.flat().map((path) => [path, new Map()])) as Map<
    unknown,
    Map<unknown, Int8Array>
  >;
  /** A move is numbered by the sum of its two ends. 1 is clear, -1 is not, and 0 is not yet known. */
  const checkerOf = (one, other) => {
    const known = tables.get(one)!.get(other) ?? new Int8Array(4 * one.length * other.length);
    tables.get(one)!.set(other, known);
    return (from, to, otherFrom, otherTo) => {
      const key = (from + to) * 2 * other.length + otherFrom + otherTo;
      known[key] ||= collide(keepOut, one[from], one[to], other[otherFrom], other[otherTo])
        ? -1
        : 1;
      return known[key] > 0;
    };
  };
  const moves = everyChoice(paths.map(() => [0, 1]));
  let makespan = Infinity;
  let arrivals: number[][] = [];
  for (const chosen of everyChoice(paths)) {
    const isClear = chosen.map((one, i) =>
      chosen.slice(0, i).map((other) => checkerOf(one, other)),
    );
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
          let isLegal = true;
          let key = 0;
          for (let i = 0; i < cell.length && isLegal; i++) {
            const [to, last] = [cell[i] + move[i], chosen[i].length - 1];
            isLegal = to <= last;
            for (let j = 0; j < i && isLegal; j++) {
              isLegal = isClear[i][j](cell[i], to, cell[j], cell[j] + move[j]);
            }
            // Those that have arrived are told apart by when they did.
            key = key * 512 + (to < last ? to : last + (move[i] ? time + 1 : arrived[i]));
          }
          if (!isLegal || seen.has(key)) continue;
          seen.add(key);
          next.push({
            cell: cell.map((at, i) => at + move[i]),
            arrived: arrived.map((was, i) =>
              move[i] && cell[i] === chosen[i].length - 2 ? time + 1 : was,
            ),
          });
        }
      }
      layer = next;
    }
  }
  return { makespan, arrivals };
}
