import fc from "fast-check";
import { expect, test } from "vitest";
import { packTracks } from "../../../tools/viewer/pack-tracks.ts";
import { Tracks } from "../../../tools/viewer/tracks.ts";
import { VarintReader, VarintWriter } from "../../../tools/viewer/varint.ts";

function traceOf(robots, ticks, poseAt) {
  const times = Float64Array.from({ length: ticks }, (_, tick) => tick / 20);
  const poses = [...times].flatMap((time) =>
    Array.from({ length: robots }, (_, robot) => poseAt(robot, time)).flat(),
  );
  return { robots, times, poses: Float64Array.from(poses) };
}

/** The most by which any axis of any position comes back different. */
function errorOf(trace, packed, offset = [0, 0]) {
  const tracks = new Tracks(packed);
  const pose = new Float64Array(4);
  let worst = 0;
  trace.times.forEach((time, tick) => {
    for (let robot = 0; robot < trace.robots; robot++) {
      tracks.sample(robot, time, pose);
      for (let axis = 0; axis < 3; axis++) {
        const truth = trace.poses[(tick * trace.robots + robot) * 4 + axis] - (offset[axis] ?? 0);
        worst = Math.max(worst, Math.abs(pose[axis] - truth));
      }
    }
  });
  return worst;
}

const loops = (robot, time) => [3 * Math.cos(time + robot), 3 * Math.sin(time), 1 + robot, 0];

test("whole numbers of any size and sign come back", () => {
  const numbers = fc.array(fc.integer({ min: -(2 ** 51), max: 2 ** 51 }), { size: "large" });
  const property = fc.property(numbers, (values) => {
    const writer = new VarintWriter();
    for (const value of values) writer.write(value);
    const reader = new VarintReader(writer.bytes());
    expect(values.map(() => reader.read())).toEqual(values);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("any motion comes back within a millimetre", () => {
  const wave = fc.tuple(
    fc.integer({ min: 0, max: 50 }),
    fc.double({ min: 0, max: 9, noNaN: true }),
  );
  const waves = fc.array(wave, { minLength: 4, maxLength: 4 });
  const property = fc.property(waves, fc.integer({ min: 1, max: 120 }), (axes, ticks) => {
    const trace = traceOf(3, ticks, (robot, time) =>
      axes.map(([size, rate]) => size * Math.sin(rate * time + robot)),
    );
    expect(errorOf(trace, packTracks(trace, [0, 0]))).toBeLessThan(0.00101);
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test("a straight line at a steady speed takes two keys", () => {
  const trace = traceOf(1, 500, (_, time) => [time, -time, 1, 0]);
  expect(packTracks(trace, [0, 0]).keys).toBe(2);
});

test("a tight budget is kept, at a tolerance that is stated", () => {
  const trace = traceOf(10, 400, loops);
  const packed = packTracks(trace, [0, 0], 500);
  expect(packed.keys).toBeLessThanOrEqual(500);
  expect(packed.tolerance).toBeGreaterThan(0.001);
  expect(errorOf(trace, packed)).toBeLessThan(1.01 * packed.tolerance);
});

test("a flight far from (0, 0) keeps its precision", () => {
  const offset = [500_000, 5_200_000];
  const trace = traceOf(2, 100, (robot, time) =>
    loops(robot, time).map((value, axis) => value + (offset[axis] ?? 0)),
  );
  expect(errorOf(trace, packTracks(trace, offset), offset)).toBeLessThan(0.00101);
});

test("a heading that wraps does not spin back", () => {
  const trace = traceOf(1, 200, (_, time) => [0, 0, 0, Math.atan2(Math.sin(time), Math.cos(time))]);
  const pose = new Float64Array(4);
  new Tracks(packTracks(trace, [0, 0])).sample(0, 3.125, pose);
  expect(pose[3]).toBeCloseTo(3.125, 1);
});

test("the way round a circle is its arc", () => {
  const tracks = new Tracks(packTracks(traceOf(1, 200, loops), [0, 0]));
  expect(tracks.travelled(0, 1.02, 5.52)).toBeCloseTo(13.5, 1);
  expect(tracks.travelled(0, 2, 2)).toBe(0);
});

test("a pose that is not a number is refused", () => {
  const trace = traceOf(1, 3, () => [NaN, 0, 0, 0]);
  expect(() => packTracks(trace, [0, 0])).toThrow("no pose for robot 0");
});
