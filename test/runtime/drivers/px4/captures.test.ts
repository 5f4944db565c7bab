// The requests that real PX4 was sent, at their times, and its answers beside the stand-in's.
import { expect, test } from "vitest";
import { Px4Vehicle } from "../../../../runtime/drivers/px4/emulator/vehicle.ts";
import { fromWire } from "../../../../runtime/drivers/px4/protocol/places.ts";
import { PERFECT } from "../../../../runtime/drivers/sim/chance.ts";
import { check } from "../../../../index.ts";
import { readCaptures } from "../../../support/px4-captures.ts";
import { needsShared } from "../../../support/shared.ts";
import { codec, pairMission } from "./rig.ts";

const STEP = 0.01;
/** What is compared of each kind of answer. Repeats in a row count once, as timers set their number. */
const ANSWERS = {
  COMMAND_ACK: ["command", "result", "targetSystem", "targetComponent"],
  STATUSTEXT: ["severity", "text", "chunkSeq"],
  HEARTBEAT: ["type", "autopilot", "customMode", "systemStatus", "baseMode"],
  EXTENDED_SYS_STATE: ["landedState"],
  MISSION_REQUEST: ["seq", "missionType"],
  MISSION_REQUEST_INT: ["seq", "missionType"],
  MISSION_ACK: ["type", "missionType", "opaqueId"],
  MISSION_COUNT: ["count", "missionType", "opaqueId"],
  MISSION_ITEM_INT: [
    "seq",
    "command",
    "frame",
    "current",
    "param1",
    "param2",
    "param4",
    "x",
    "y",
    "z",
  ],
  PARAM_VALUE: ["paramId", "paramType", "paramValue"],
  GPS_GLOBAL_ORIGIN: ["latitude", "longitude", "altitude"],
};
/** The captures hold few of the setpoints, and their notes say when the stream is not at 20 Hz. */
const PERIODS = [
  [/setpoints stop|one setpoint|^land/, Infinity],
  [/1\.25 Hz/, 0.8],
  [/setpoints resume|frame 7|global setpoint/, 0.05],
];

function replay(entries, system) {
  const frameOf = ({ bytes }) => codec.decode(bytes).frames[0];
  const own = entries.filter(({ note, sys }) => note || sys === system);
  const real = own
    .filter(({ dir }) => dir === "rx")
    .flatMap((each) => frameOf(each)?.message ?? []);
  const origin = fromWire(real.find(({ kind }) => kind === "GPS_GLOBAL_ORIGIN"));
  const { mission } = check("a.mission", { read: () => Buffer.from(pairMission()) });
  mission.world.origin = origin;
  mission.robots[0] = { ...mission.robots[0], start: [0, 0, 0], link: undefined };

  let now = own.find(({ name }) => name === "HEARTBEAT").t / 1000 - STEP;
  const answers = [];
  const berth = {
    ...{ mission, robot: 0, seed: 0, fixes: PERFECT, battery: 1, report() {} },
    ...{ clock: { now: () => now }, booted: now - 1 },
    send: (bytes) =>
      answers.push(...[frameOf({ bytes }).message].filter(({ kind }) => kind !== "HEARTBEAT")),
  };
  const vehicle = Object.assign(new Px4Vehicle(berth, { codec }), { system });
  vehicle.estimator.origin = origin;

  let stream = { period: 0.05, sent: Infinity };
  for (const entry of own) {
    for (; now < entry.t / 1000; vehicle.step(STEP, (now += STEP), new Float64Array(3))) {
      if (now - stream.sent < stream.period) continue;
      stream.sent = now;
      vehicle.receive(stream.bytes);
    }
    const period = PERIODS.find(([pattern]) => pattern.test(entry.note ?? ""))?.[1];
    if (period) stream.period = period;
    if (/frame 7/.test(entry.note ?? "")) {
      const frame = frameOf(stream);
      vehicle.receive(codec.encode({ ...frame.message, coordinateFrame: 7 }, frame, 0));
    }
    // A state may last less than a second, so its heartbeats are taken at the real one's times.
    if (entry.dir === "rx" && entry.name === "HEARTBEAT")
      answers.push(vehicle.reports.make("HEARTBEAT"));
    if (entry.dir !== "tx") continue;
    vehicle.receive(entry.bytes);
    if (!entry.name.startsWith("SET_POSITION")) continue;
    const isResumed = stream.period === Infinity && now - stream.sent > 1.5;
    stream = { bytes: entry.bytes, sent: now, period: isResumed ? 0.05 : stream.period };
  }
  const asked = new Set(
    own.filter(({ dir }) => dir === "tx").map((each) => frameOf(each).message.paramId),
  );
  const digest = (messages) =>
    Object.fromEntries(
      Object.entries(ANSWERS).map(([name, fields]) => {
        const rows = messages
          .filter(({ kind, paramId }) => kind === name && asked.has(paramId))
          .map((message) => fields.map((field) => message[field]).join(" "));
        return [name, rows.filter((row, at) => name === "COMMAND_ACK" || row !== rows[at - 1])];
      }),
    );
  return { real: digest(real), emulated: digest(answers) };
}

test.for([
  [["01-offboard-square", "07-parameters"], 1],
  [["02-refusals"], 2],
  [["03-offboard-loss"], 3],
  [["04-mission-errors", "05-mission-flight", "08-fence-breach"], 4],
  [["06-two-vehicles-origin"], 6],
  [["06-two-vehicles-origin"], 7],
])("the stand-in answers as PX4 did in %j", ([names, system], context) => {
  needsShared(context);
  const captures = readCaptures();
  const { real, emulated } = replay(
    names.flatMap((name) => captures[name]),
    system,
  );
  expect(real.COMMAND_ACK.length).toBeGreaterThan(3);
  expect(emulated).toEqual(real);
});
