import { distance } from "fastest-levenshtein";

const LONGEST_NAME = 100;

/** The candidate that a misspelt word most likely stands for, if any is close. */
export function nearName(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_NAME) return undefined;
  const plain = simplify(word);
  let best: string | undefined;
  let least = Math.floor(plain.length / 3) + 0.9;
  for (const candidate of candidates) {
    if (candidate === word || candidate.length > LONGEST_NAME) continue;
    const cost = costOf(plain, simplify(candidate));
    if (cost < least) [best, least] = [candidate, cost];
  }
  return best;
}

function simplify(word: string): string {
  return word.toLowerCase().replaceAll("_", "");
}

function costOf(word: string, candidate: string): number {
  const edits = distance(word, candidate);
  // Two letters that changed places are one slip, not two.
  if (edits === 2 && sorted(word) === sorted(candidate)) return 1;
  // `speed` for `max_speed`, `track` for `tracking_error`.
  const isPart = word.length >= 4 && (candidate.startsWith(word) || candidate.endsWith(word));
  return isPart ? Math.min(edits, 1.5) : edits;
}

function sorted(word: string): string {
  return word.split("").toSorted().join("");
}
