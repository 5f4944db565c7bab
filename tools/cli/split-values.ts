import { UsageError } from "./problem.ts";
import { scaleOf } from "./quantity.ts";
import { CONDITION_FLAGS } from "./sim-flags.ts";

/** Their values are expressions, so a unit that follows one may be only some of what was split off. */
const EXPRESSION_FLAGS = [
  "--set",
  "--separation",
  "--clearance",
  "--cell",
  "--ceiling",
  "--offset",
  "--hover",
];

/** A shell splits `--latency 700 ms` at the space, and the `ms` would be taken for a file. */
export function mendSplitValues(words: readonly string[]): string[] {
  const mended: string[] = [];
  for (const word of words) {
    const [before = "", last = ""] = [mended.at(-2), mended.at(-1)];
    const [flag, value] = /^--[a-z]+=/.test(last) ? last.split(/=(.*)/s) : [before, last];
    const isSplit = scaleOf(word) !== undefined && /[\d)\]]$/.test(value);
    if (isSplit && EXPRESSION_FLAGS.includes(flag)) {
      const message = `a space parts \`${flag} ${value}\` from its unit, \`${word}\``;
      const hint = `leave out the space, or quote the whole: \`${flag} "${value} ${word}"\``;
      throw new UsageError("bad-usage", message, hint);
    }
    mended.push(isSplit && CONDITION_FLAGS.includes(flag) ? mended.pop() + word : word);
  }
  return mended;
}
