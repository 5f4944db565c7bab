import { encode } from "fast-png";
import { describe, expect, test } from "vitest";
import { readMap } from "../../../compiler/formats/map.ts";
import { draw, expectRefusal, files, load, png, refusal, rosYaml } from "./support.ts";

describe("a ROS map", () => {
  test("has its lower-left pixel at `origin`, and blocks unknown cells", () => {
    const map = load.ros(rosYaml({ origin: "[-1, 2, 0]" }));
    expect(draw(map)).toEqual([".##", "..."]);
    expect(map.bounds).toEqual({ min: [-1, 2, 0], max: [0.5, 3, 3] });
  });

  // The shades are 0, 10, 49, 50, 100, 204, 205, 206 and 255. 50 / 255 is just above 0.196.
  test.each([
    [{}, "#######.."],
    [{ negate: 1 }, "...######"],
    [{ negate: "true", mode: "scale" }, "...######"],
    [{ free_thresh: 0.25 }, "#####.#.."],
    [{ free_thresh: 0.25, mode: "scale" }, "#####...."],
    [{ free_thresh: 0.9, occupied_thresh: 0.1 }, "########."],
    [{ mode: "raw" }, "..#######"],
  ])("with %j, shades read as %s", (settings, row) => {
    const image = "P2 9 1 255 0 10 49 50 100 204 205 206 255";
    expect(draw(load.ros(rosYaml(settings), image))).toEqual([row]);
  });

  test("turns anticlockwise about its origin", () => {
    const map = load.ros(rosYaml({ origin: "[10, 20, 1.570796]" }));
    expect(draw(map)).toEqual(["#.", "#.", ".."]);
    expect(map.bounds).toEqual({ min: [9, 20, 0], max: [10, 21.5, 3] });
  });

  test.each([0.01, 0.7, 2.5, -1])("turned by %d rad, frees no point that was not free", (yaw) => {
    const isBlocked = (x, y) => x < 0 || y < 0 || x >= 30 || y >= 20 || (x * 7 + y * 13) % 41 === 0;
    const pixels = Array.from({ length: 600 }, (_, at) =>
      isBlocked(at % 30, 19 - Math.floor(at / 30)) ? 0 : 254,
    );
    const map = load.ros(
      rosYaml({ resolution: 1, origin: `[0, 0, ${yaw}]` }),
      `P2 30 20 255 ${pixels.join(" ")}`,
    );
    const free = draw(map)
      .reverse()
      .flatMap((row, y) => Array.from(row.matchAll(/\./g), ({ index }) => [index, y]));
    const parts = [0.001, 0.25, 0.5, 0.75, 0.999];
    const wrong = free.filter(([column, row]) =>
      parts.some((across) =>
        parts.some((up) => {
          const [x, y] = [map.bounds.min[0] + column + across, map.bounds.min[1] + row + up];
          const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
          return isBlocked(Math.floor(x * cos + y * sin), Math.floor(y * cos - x * sin));
        }),
      ),
    );
    expect(wrong).toEqual([]);
    expect(free.length).toBeGreaterThan(450);
  });

  test("finds its image beside it when the folder that it names has gone", () => {
    const read = files({
      "maps/a.yaml": rosYaml({ image: "/old/lab.pgm" }),
      "maps/lab.pgm": "P2 1 1 255 0",
    });
    expect(draw(readMap("maps/a.yaml", read, {}))).toEqual(["#"]);
  });

  test("names the image in an error that lies in it", () => {
    expect(refusal(() => load.image("P5 2 2 255\nabc")).file).toBe("lab.pgm");
  });

  test.each([
    [{ image: "gone.pgm" }, "cannot read the image", 1],
    [{ resolution: "0,05" }, "`resolution` must be a number", 2],
    [{ resolution: ".nan" }, "`resolution` must be a number", 2],
    [{ origin: "[1, 2]" }, "three numbers", 3],
    [{ negate: 2 }, "`negate` must be", 4],
    [{ free_thresh: undefined }, "gives no `free_thresh`"],
    [{ mode: "raw", negate: 1 }, "ROS 1 applies `negate`", 7],
    [{ mode: "trinary\nresolution: 1" }, "`resolution` is given twice", 8],
  ])("with %j is refused: %s", (settings, message, line) => {
    expectRefusal(() => load.ros(rosYaml(settings)), message, line);
  });
});

describe("a map's image", () => {
  const ROWS = ["#....#..#", "..##.....", ".#.#..##.", "........#", "###..#..."];
  const [width, height] = [9, 5];
  const isFree = (x, y) => ROWS[y][x] === ".";
  const pixels = (shade) => Array.from(ROWS.join("")).flatMap((cell) => shade(cell === "."));

  test.each([
    ["P5 9 5 255\n", (free) => [free ? 254 : 10]],
    ["P5\r\n# by hand\r\n9 5\r\n255\r\n", (free) => [free ? 254 : 10]],
    ["P5 9 5 65535\n", (free) => (free ? [255, 0] : [0, 255])],
    ["P6 9 5 255\n", (free) => (free ? [255, 255, 200] : [255, 255, 0])],
  ])("may start %j", (header, shade) => {
    expect(draw(load.image(Buffer.from([...Buffer.from(header), ...pixels(shade)])))).toEqual(ROWS);
  });

  test.each(
    [1, 2, 3, 4].flatMap((channels) => [
      [channels, 8],
      [channels, 16],
    ]),
  )("may be another encoder's PNG of %d channels and %d bits", (channels, depth) => {
    const white = 2 ** depth - 1;
    // With an alpha channel, the blocked pixels are white but not opaque.
    const shade = (free) =>
      Array.from({ length: channels }, (_, at) =>
        free || (channels % 2 === 0 && at < channels - 1) ? white : 9,
      );
    const data = (depth === 8 ? Uint8Array : Uint16Array).from(pixels(shade));
    expect(draw(load.image(encode({ width, height, channels, depth, data })))).toEqual(ROWS);
  });

  test("may be a PNG with a palette of one bit", () => {
    const rows = ROWS.flatMap((row) => {
      const bits = parseInt(row.replaceAll("#", "1").replaceAll(".", "0").padEnd(16, "0"), 2);
      return [0, bits >> 8, bits & 255];
    });
    const chunks = { PLTE: [255, 255, 255, 0, 0, 0] };
    expect(draw(load.image(png({ width, height, depth: 1, colour: 3, chunks }, rows)))).toEqual(
      ROWS,
    );
  });

  test("may be an interlaced PNG", () => {
    const passes = ["16462646", "77777777", "56565656", "77777777", "36463646"];
    const rows = Array.from("1234567").flatMap((pass) =>
      ROWS.flatMap((row, y) => {
        const line = Array.from(row).flatMap((_, x) =>
          passes[y][x % 8] === pass ? [isFree(x, y) ? 254 : 0] : [],
        );
        return line.length > 0 ? [0, ...line] : [];
      }),
    );
    expect(draw(load.image(png({ width, height, interlace: 1 }, rows)))).toEqual(ROWS);
  });

  test.each([1, 2, 3, 4])("may be a PNG with filter %d", (filter) => {
    const at = (x, y) => (x < 0 || y < 0 ? 0 : isFree(x, y) ? 255 - 3 * x - y : 20 * x + 7 * y);
    const predict = (left, up, corner) => {
      const error = (guess) => Math.abs(left + up - corner - guess);
      const nearest = [left, up, corner].sort((first, second) => error(first) - error(second))[0];
      return [0, left, up, (left + up) >> 1, nearest][filter];
    };
    const rows = ROWS.flatMap((row, y) => [
      filter,
      ...Array.from(
        row,
        (_, x) => at(x, y) - predict(at(x - 1, y), at(x, y - 1), at(x - 1, y - 1)),
      ),
    ]);
    expect(draw(load.image(png({ width, height }, rows)))).toEqual(ROWS);
  });

  test.each([
    ["fewer pixels", png({ width: 2, height: 2 }, [0, 254, 254])],
    ["cut short", png({ width: 1, height: 1 }, [0, 254]).subarray(0, -5)],
    ["a checksum is wrong", png({ width: 1, height: 1 }, [0, 254]).fill(2, 19, 20)],
    ["ends before its last pixel", "P2 2 2 255 0 0 0"],
    ["more pixels than its size", "P2 1 1 255 0 0"],
    ["above the greatest value", "P2 1 1 100 254"],
    ["neither a PGM nor a PNG", "GIF89a"],
  ])("is refused when damaged: %s", (message, image) =>
    expectRefusal(() => load.image(image), message),
  );
});
