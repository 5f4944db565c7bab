import { BoxTree } from "./box-tree.ts";
import type { Track } from "./track.ts";

/** Takes two tracks that may be close between two times, and says whether to go on. */
export type Meeting = (first: number, second: number, from: number, to: number) => boolean;

/** A window with more pairs than this for each track is worth shortening. */
const CROWDED = 4;
const MAX_WINDOWS = 1 << 14;

/**
 * Cuts time into windows, and visits the pairs of tracks whose padded boxes meet in each, in order
 * of time. Windows grow while few boxes meet and shrink while many do. The padding is asked for
 * anew in each window, so it may shrink on the way.
 */
export function sweepPairs(
  tracks: readonly Track[],
  paddingOf: (track: number, axis: number) => number,
  from: number,
  to: number,
  visit: Meeting,
): void {
  const tree = new BoxTree(tracks.length);
  const pairs = new Int32Array(2 * CROWDED * (tracks.length + 8));
  const begins = tracks.reduce((least, { start }) => Math.min(least, start), to);
  const ends = tracks.reduce((most, { end }) => Math.max(most, end), from);
  const first = Math.max(from, begins);
  const last = Math.min(to, ends);
  const shortest = Math.max((last - first) / MAX_WINDOWS, Math.abs(last) * 1e-12);

  for (let start = from, length = last - first; ;) {
    const reached = Math.max(start, first) + length;
    const end = reached < last && length > 0 ? reached : to;
    const travels = encloseAll(tracks, paddingOf, start, end, tree.boxes);
    tree.build();
    let size = 0;
    const few = tree.visitPairs((a, b) => {
      pairs[size++] = a;
      pairs[size++] = b;
      return size < pairs.length;
    });
    if (!few && travels > 1 && length > shortest) {
      length /= 2;
      continue;
    }
    if (few) {
      for (let at = 0; at < size; at += 2) if (!visit(pairs[at], pairs[at + 1], start, end)) return;
    } else if (!tree.visitPairs((a, b) => visit(a, b, start, end))) {
      return;
    }
    if (!(end < to)) return;
    if (3 * size < pairs.length || travels < 0.5) length *= 1.5;
    start = end;
  }
}

/**
 * Writes each track's padded box. Gives the ratio of motion to padding in their sizes: where that
 * is small, a shorter window would part no boxes.
 */
function encloseAll(
  tracks: readonly Track[],
  paddingOf: (track: number, axis: number) => number,
  from: number,
  to: number,
  boxes: Float64Array,
): number {
  let motion = 0;
  let padded = 0;
  for (let track = 0; track < tracks.length; track++) {
    tracks[track].enclose(from, to, boxes, 6 * track);
    for (let axis = 0, at = 6 * track; axis < 3; axis++, at++) {
      const padding = paddingOf(track, axis);
      const size = boxes[at + 3] - boxes[at];
      if (size < Infinity) motion += size;
      padded += 2 * padding;
      boxes[at] -= padding;
      boxes[at + 3] += padding;
    }
  }
  return motion / padded;
}
