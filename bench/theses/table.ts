/** One comparison with a thesis, as it is printed. */
export interface Table {
  title: string;
  /** How it was measured, and what in the layout is ours. */
  method: string;
  head: string[];
  rows: string[][];
}
