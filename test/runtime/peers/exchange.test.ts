import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { Exchange } from "../../../runtime/peers/exchange.ts";
import { loadMavlink } from "../../../tools/links/mavlink.ts";

const codec = await loadMavlink();
const KEY = new Uint8Array(32).fill(7);
let nonces = 1;

/** One process, whose clock is `skew` ahead of `time.now`. */
function start(own, time, { skew = 0, ...changes } = {}) {
  const process = {};
  const link = {
    send: (bytes) => (process.last = bytes),
    listen: (listener) => (process.hear = listener),
  };
  const credentials = {
    own,
    key: KEY,
    digest: "one",
    nonce: nonces++,
    timestamp: 1e9 * skew,
    ...changes,
  };
  const exchange = new Exchange(link, codec, { now: () => time.now + skew }, credentials);
  return Object.assign(process, {
    exchange,
    say: (report) => (exchange.send(report), process.last),
    from: (robot) => exchange.contacts.get(robot)?.report,
  });
}

function introduce(first, second) {
  second.hear(first.say("hello"));
  first.hear(second.say("hello"));
  second.hear(first.say("hello"));
}

test("a report of any length arrives exactly, as MAVLink frames signed by the standard's rule", () => {
  const [a, b] = [0, 1].map((own) => start(own, { now: 0 }));
  introduce(a, b);
  const report = { values: [Infinity, ...Array.from({ length: 300 }, (_, at) => Math.sqrt(at))] };
  const datagram = a.say(report);
  b.hear(datagram);
  expect(b.from(0)).toEqual(report);
  const { frames } = codec.decode(datagram);
  expect(frames.length).toBeGreaterThan(5);
  for (const { bytes, system } of frames) {
    const signature = createHash("sha256").update(KEY).update(bytes.subarray(0, -6)).digest();
    expect([bytes[2], system, ...bytes.subarray(-6)]).toEqual([1, 1, ...signature.subarray(0, 6)]);
  }
});

test("what is unsigned, altered, spliced, replayed or of another mission is ignored", () => {
  const time = { now: 0 };
  const [a, b] = [0, 1].map((own) => start(own, time));
  introduce(a, b);
  const long = (mark) => codec.decode(a.say(mark.repeat(400))).frames;
  const [old, first, second, latest] = [a.say("old"), long("x"), long("y"), a.say("latest")];
  b.hear(Buffer.concat([first[0].bytes, second[1].bytes]));
  b.hear(first[0].bytes);
  b.hear(codec.encode(codec.decode(latest).frames[0].message, { system: 1, component: 191 }, 0));
  const [{ message, bytes }] = codec.decode(latest).frames;
  const forged = codec.encode(
    { ...message, payload: message.payload.with(9, 0) },
    { system: 1, component: 191 },
    0,
    { key: KEY, timestamp: 99 },
  );
  b.hear(Buffer.concat([forged.subarray(0, -13), bytes.subarray(-13)]));
  expect(b.from(0)).toBe("hello");

  for (const datagram of [latest, old, latest, Buffer.from("noise")]) b.hear(datagram);
  for (const stranger of [{ key: new Uint8Array(32) }, { digest: "two" }])
    introduce(start(2, time, stranger), b);
  expect([b.from(0), b.from(2)]).toEqual(["latest", undefined]);
  expect(Object.fromEntries(b.exchange.rejected)).toEqual({
    unsigned: 4,
    replayed: 2,
    "other mission": 2,
  });
});

test("a whole earlier run, played again, is not taken for a peer, and does not shut the real one out", () => {
  const time = { now: 0 };
  const [a, b] = [0, 1].map((own) => start(own, time));
  introduce(a, b);
  const recording = [a.say("take off"), a.say("go")];
  const [again, later] = [0, 1].map((own) => start(own, time));
  for (const datagram of recording) later.hear(datagram);
  expect(later.from(0)).toBeUndefined();
  introduce(again, later);
  for (const datagram of recording) later.hear(datagram);
  expect(later.from(0)).toBe("hello");
});

test("a report that is held back is as old as it really is, whatever the clocks read", () => {
  const time = { now: 0 };
  const [a, b] = [start(0, time, { skew: 37 }), start(1, time, { skew: 2 })];
  introduce(a, b);
  time.now = 1;
  const held = a.say("late");
  time.now = 6;
  b.hear(held);
  expect(38 + b.exchange.contacts.get(0).offset).toBeCloseTo(3, 6);
});
