/** The options of a test or a suite that is skipped, with this reason, where something is missing. */
export function needing(what, isThere) {
  return { skip: !isThere, meta: { reason: `needs ${what}` } };
}
