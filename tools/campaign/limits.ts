/** With more runs, a campaign's file would be too large to read back. */
export const MOST_RUNS = 100_000;
export const MOST_JOBS = 256;
