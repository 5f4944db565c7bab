const MEBIBYTE = 2 ** 20;

/** The most that a data file may hold. Each is checked before the work that it bounds. */
export const LIMITS = {
  /** Bytes in a grid map or its image. */
  gridBytes: 72 * MEBIBYTE,
  /** Bytes in a YAML file. */
  yamlBytes: MEBIBYTE / 4,
  /** Words, marks and gaps in a YAML file: about 40 to a Crazyflie. */
  yamlTokens: 50_000,
  /** Bytes in an SVG drawing. */
  drawingBytes: 4 * MEBIBYTE,
  /** Bytes in any other file. */
  textBytes: 16 * MEBIBYTE,
  /** Bytes of pixels in a PNG once unpacked. */
  imageBytes: 128 * MEBIBYTE,
  lines: 250_000,
  /** Characters in a line, except in JSON and SVG. */
  lineLength: 1_000_000,
  /** Fields in a table, and quotes in it. */
  fields: 2_000_000,
  /** Cells in a grid. */
  cells: 8192 * 8192,
  /** Changes from free to blocked or back in a grid, row by row. Any 4096 x 4096 map is within it. */
  changes: 4096 * 4096,
  /** Points in a list or a formation. */
  points: 100_000,
  /** Rows of a time-sampled trajectory. */
  samples: 200_000,
  /** Rows of a polynomial trajectory. */
  pieces: 20_000,
  /** Walls or polygons in a file. */
  shapes: 100_000,
  /** Corners of a polygon, with those of its holes. */
  corners: 10_000,
  /** Corners of all the polygons in a file. */
  allCorners: 250_000,
  /** Pairs of edges that must be compared to show that a file's polygons are simple. */
  edgePairs: 30_000_000,
  /** Keys and values in a JSON file. */
  values: 1_500_000,
  /** Elements in an SVG drawing. */
  elements: 20_000,
  /** Attributes in an SVG drawing. */
  attributes: 150_000,
  /** Lines and curves in an SVG drawing. */
  segments: 50_000,
  /** Groups within groups. */
  depth: 100,
  /** Metres from the origin along any axis. */
  distance: 1e7,
  /** Metres from a map's origin to a place given by latitude and longitude. */
  reach: 100_000,
  /** The least side of a cell, height of a ceiling or width of a drawing, in metres. */
  length: 1e-4,
  /** The least and the most seconds in a piece of a trajectory, or between two samples. */
  shortest: 1e-6,
  longest: 1e6,
} as const;
