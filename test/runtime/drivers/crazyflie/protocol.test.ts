import { readFileSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { parseRadio } from "../../../../compiler/ir/link.ts";
import { tuningOf } from "../../../../runtime/drivers/crazyflie/link/tuning.ts";
import * as commands from "../../../../runtime/drivers/crazyflie/protocol/commands.ts";
import * as queries from "../../../../runtime/drivers/crazyflie/protocol/queries.ts";
import { needsShared, sharedPath } from "../../../support/shared.ts";

beforeEach(needsShared);

const load = (name) => JSON.parse(readFileSync(sharedPath("hardware", name), "utf8"));
const hexOf = (sent) => Buffer.from(sent.packet ?? sent).toString("hex");
const bytesOf = (hex) => Uint8Array.from(Buffer.from(hex, "hex"));

function fullState({ pos, vel, acc, orientation: [, , z, w], yawrate }) {
  const [pose, velocity] = [
    [...pos, 2 * Math.atan2(z, w)],
    [...vel, yawrate],
  ];
  return commands.fullState({ pose, velocity, acceleration: [...acc, 0] });
}

/** By cflib's name. Each gives nothing for arguments that the driver has no way to send. */
const OURS = {
  "commander.send_notify_setpoint_stop": (given) =>
    given.remain_valid_milliseconds === 0 && commands.notifyStop(),
  "commander.send_full_state_setpoint": (given) => given.rollrate === 0 && fullState(given),
  "high_level_commander.stop": (given) => given.group_mask === 0 && commands.stopPlanner(),
  "high_level_commander.go_to": ({ x, y, z, yaw, duration_s, group_mask }, version) =>
    group_mask === 0 && commands.goTo(version, [x, y, z, yaw], duration_s),
  "high_level_commander.define_trajectory": ({ trajectory_id, offset, n_pieces, type }) =>
    commands.defineTrajectory(trajectory_id, { offset, pieces: n_pieces, compressed: type === 1 }),
  "high_level_commander.start_trajectory": (given, version) =>
    given.time_scale === 1 && commands.startTrajectory(version, given.trajectory_id),
  "supervisor.send_arming_request": (given, version) => commands.arm(version, given.do_arm),
  "supervisor.send_emergency_stop": (_, version) => commands.emergencyStop(version),
  "loc.send_extpos": ({ pos }) => commands.externalFix({ position: pos }),
  "loc.send_extpose": ({ pos, quat }) => commands.externalFix({ position: pos, orientation: quat }),
};

const vectorsOf = (name) => load("crtp-vectors.json").commands.filter(({ call }) => call === name);

test.each(Object.keys(OURS))("our bytes are cflib's: %s", (name) => {
  const pairs = vectorsOf(name)
    .map(({ args, protocolVersion, hex }) => [OURS[name](args, protocolVersion), hex])
    .filter(([ours]) => ours);
  expect(pairs.length).toBeGreaterThan(0);
  for (const [ours, hex] of pairs) expect(hexOf(ours)).toBe(hex);
});

test("a landing is cflib's, but for the group, and a start has its group where cflib's has", () => {
  const { args, hex } = vectorsOf("high_level_commander.land").find(
    ({ args }) => args.yaw === null,
  );
  const ours = commands.land(args.absolute_height_m, args.duration_s).packet;
  expect(ours[2]).toBe(0);
  expect(hexOf(ours.with(2, args.group_mask))).toBe(hex);
  for (const vector of vectorsOf("high_level_commander.start_trajectory")) {
    const { packet } = commands.startTrajectory(vector.protocolVersion, 3, vector.args.group_mask);
    expect(hexOf(packet.subarray(0, 3))).toBe(vector.hex.slice(0, 6));
  }
});

test("a turning setpoint is cflib's, but for the rates of roll and pitch", () => {
  const { args, hex } = vectorsOf("commander.send_full_state_setpoint")[1];
  expect(fullState(args)).toEqual(bytesOf(hex).fill(0, 24, 28));
  const far = fullState({ ...args, pos: [40, -40, 0] });
  expect(hexOf(far.subarray(2, 6))).toBe("ff7f0180");
});

test("quaternions, uploads and addresses are cflib's", () => {
  const { quaternions, trajectoryUploads, radioUris } = load("crtp-vectors.json");
  for (const { xyzw, u32 } of quaternions) expect(commands.packQuaternion(xyzw)).toBe(u32);
  for (const { memoryId, address, imageHex, packets } of trajectoryUploads) {
    const ours = packets.map((_, at) => {
      const chunk = bytesOf(imageHex).subarray(at * queries.CHUNK, (at + 1) * queries.CHUNK);
      return hexOf(queries.writeMemory(memoryId, address + at * queries.CHUNK, chunk));
    });
    expect(ours).toEqual(packets);
  }
  for (const { uri, channel, dataRate, addressHex } of radioUris) {
    const address = bytesOf(addressHex);
    expect(tuningOf(parseRadio(uri))).toEqual({ channel, rate: dataRate, address });
  }
});

test("we ask as cflib asked real firmware, and read what that answered", () => {
  const { packets, logCount, paramCount } = load("crtp-transcript.json");
  const block = [46, 47, 48, 90, 91, 92].map((id) => ({ id, type: "f32" }));
  block.push({ id: 4, type: "u16" });
  const exchanges = [
    [queries.protocolVersion(), 7],
    [queries.deleteBlocks(), 0],
    [queries.tableSummary("log"), { count: logCount, checksum: 0x1e0cd7f8 }],
    [queries.tableSummary("param"), { count: paramCount, checksum: 0x584f5d8a }],
    [queries.tableEntry("log", 1), { id: 1, name: "crtp.txRate", type: "u16" }],
    [queries.tableEntry("param", 2), { id: 2, name: "imu_tests.MPU6500_SIM", type: "u8" }],
    [queries.memoryCount(), 2],
    [queries.memoryDetails(0), { type: queries.TRAJECTORY_MEMORY, size: 4096 }],
    [queries.readParam(7, "u8"), 1],
    [queries.writeParam(38, "u8", 2), true],
    [queries.createBlock(1, block), 0],
    [queries.startBlock(1, 0.1), 0],
    [commands.arm(7, true), true],
    [commands.defineTrajectory(1, { offset: 0, pieces: 10, compressed: false }), 0],
    [commands.goTo(7, [0.5, 0.5, 1, 0], 2), 0],
  ];
  const [up, down] = ["up", "down"].map((way) =>
    packets.filter(({ dir }) => dir === way).map(({ hex }) => hex),
  );
  for (const [request, reply] of exchanges) {
    expect(up).toContain(hexOf(request));
    expect(down.flatMap((hex) => request.read(bytesOf(hex)) ?? [])).toEqual([reply]);
  }
  const samples = down.flatMap((hex) => queries.readSample(bytesOf(hex), 1, block) ?? []);
  expect(samples.map(({ stamp, values }) => [stamp, values[6]])).toEqual(
    [7256, 7356, 7455, 7556].map((stamp) => [stamp, 0x0e]),
  );
});
