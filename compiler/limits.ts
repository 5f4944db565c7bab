/** The most that a mission may ask of the compiler. Nesting is limited by the parser. */
export const LANGUAGE_LIMITS = {
  /** Bytes in a mission file and all that it imports. */
  bytes: 4 * 2 ** 20,
  /** Words, numbers, marks and line ends in them. */
  tokens: 500_000,
  /** A mission file and those that it imports. */
  files: 200,
  /** In all of those files. */
  declarations: 10_000,
  /** Items in a list. */
  items: 100_000,
  /** Lists within lists. */
  listDepth: 16,
  /** Calls within calls. */
  recursion: 100,
  /** Expressions that wait for one another, through names and calls. */
  depth: 600,
  /** Operations in one check. */
  work: 6_000_000,
  /** Steps in a mission, once its loops are unrolled. */
  steps: 30_000,
  /** The robots, points, corners and pieces in all of those steps. */
  stepItems: 5_000_000,
  robots: 50_000,
  /** Errors after which checking stops. */
  errors: 200,
  /** The size of any quantity that is used, in SI units. */
  largest: 1e7,
  /** The least that counts as positive, in SI units. */
  smallest: 1e-6,
  /** The power of a unit. */
  power: 12,
} as const;
