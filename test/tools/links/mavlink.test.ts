import { expect, test } from "vitest";
import { KINDS } from "../../../runtime/mavlink/messages.ts";
import { loadMavlink } from "../../../tools/links/mavlink.ts";
import { readCaptures } from "../../support/px4-captures.ts";
import { needsShared } from "../../support/shared.ts";

const codec = await loadMavlink();
const US = { system: 245, component: 190 };
const hex = (bytes) => Buffer.from(bytes).toString("hex");
const heartbeat = (sequence) => codec.encode({ kind: "HEARTBEAT", type: 6 }, US, sequence);

test("every captured frame of a kind that we use decodes, and encodes to the same bytes", (context) => {
  needsShared(context);
  const entries = Object.values(readCaptures()).flat();
  const used = entries.filter(({ name }) => name in KINDS);
  expect(used.length).toBeGreaterThan(2000);
  for (const { name, bytes } of used) {
    const [frame] = codec.decode(bytes).frames;
    expect(frame.message.kind).toBe(name);
    expect(hex(codec.encode(frame.message, frame, frame.sequence)), name).toBe(hex(bytes));
  }
});

test.each([
  [6, -1, "ffffffff"],
  [6, 5, "05000000"],
  [9, 5, "0000a040"],
])("a parameter of type %i and value %d travels as %s", (paramType, paramValue, bits) => {
  const sent = { kind: "PARAM_SET", paramId: "COM_OBL_RC_ACT", paramType, paramValue };
  const bytes = codec.encode(sent, US, 0);
  expect(hex(bytes.subarray(10, 14))).toBe(bits);
  expect(codec.decode(bytes).frames[0].message).toMatchObject(sent);
});

test("a stream gives each whole frame once, however it is cut and whatever lies between", () => {
  const damaged = heartbeat(9).with(12, 0x55);
  const noise = [0xfd, 0xff, 0, 0xfe];
  const stream = Buffer.from([...noise, ...heartbeat(1), ...damaged, 0xfd, ...heartbeat(258)]);
  for (let cut = 0; cut <= stream.length; cut++) {
    const first = codec.decode(stream.subarray(0, cut));
    const second = codec.decode(Buffer.concat([first.rest, stream.subarray(cut)]));
    expect([...first.frames, ...second.frames].map(({ sequence }) => sequence)).toEqual([1, 2]);
  }
});

test("without the package, the error says how to get it", async () => {
  await expect(loadMavlink(() => Promise.reject(new Error("absent")))).rejects.toThrow(
    /`node-mavlink`.*--omit=optional/,
  );
});
