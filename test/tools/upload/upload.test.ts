import { expect, test } from "vitest";
import { uploadPlan } from "../../../tools/upload/upload.ts";
import {
  Airfield,
  codec,
  codesOf,
  failedOf,
  pairMission,
  planOf,
} from "../../runtime/drivers/px4/rig.ts";

const BODY = `pair takeoff to 8 m
  together {
    pair[0] move to (-20, 30) m
    pair[1] move to (20, -20) m
  }
  pair photograph
  pair land`;
const plan = await planOf(pairMission(BODY, { obstacles: "cylinder((-20, 15) m, radius: 3 m)" }), {
  target: "qgc",
});
const missionOf = ({ store }) => store.lists[0];

test.each([0, 0.25])(
  "with a loss of %d, what is uploaded flies to its end clear of everything",
  async (loss) => {
    const field = new Airfield(plan, { loss, seed: 2 });
    const uploaded = await field.upload({}, async () => {
      expect(field.emulator.time).toBe(0);
      const start = codec.encode(
        { kind: "COMMAND_LONG", command: 300 },
        { system: 255, component: 1 },
        0,
      );
      for (const vehicle of field.vehicles) vehicle.receive(start);
      await field.clock.sleep(70);
    });
    expect(uploaded.diagnostics).toEqual([]);
    const ends = field.vehicles.map(({ truth }) => [
      ...truth.pose.slice(0, 2).map(Math.round),
      truth.photographs,
    ]);
    expect(ends.join(" ")).toBe("-20,30,1 20,-20,1");
    expect([...field.faults, ...field.emulator.incidents]).toEqual([]);
  },
);

test("an upload that is interrupted for a while is begun again", async () => {
  const field = new Airfield(plan);
  let cut;
  field.passes = ({ seq, missionType }, robot) => {
    if (robot === 0 && seq === 3 && missionType === 0) cut ??= field.clock.now();
    return robot !== 0 || !(field.clock.now() < cut + 7);
  };
  expect((await field.upload()).ok).toBe(true);
  expect(missionOf(field.vehicles[0]).items.at(-1).command).toBe(21);
});

test("one that is interrupted for good leaves the old mission, and says who has which", async () => {
  const field = new Airfield(plan);
  const old = missionOf(field.vehicles[0]);
  field.passes = ({ kind, seq, missionType }, robot) =>
    !(robot === 0 && kind === "MISSION_ITEM_INT" && seq === 3 && missionType === 0);
  const uploaded = await field.upload();
  expect(failedOf(uploaded)[0].detail).toMatch(
    /broke off after 3 of .* keeps the mission that it had.*"Operation timeout"/,
  );
  expect(uploaded.diagnostics[0].message).toMatch(
    /only pair\[1\] can be taken to have the new mission/,
  );
  expect(missionOf(field.vehicles[0])).toBe(old);
});

test("a mission that comes back changed, or that PX4 stores and will not fly, fails", async () => {
  const field = new Airfield(plan);
  const [first, second] = field.vehicles;
  field.passes = ({ kind, missionType }, robot) => {
    if (robot === 0 && kind === "MISSION_REQUEST_LIST" && missionType === 0)
      missionOf(first).items[1].z = 80;
    // Its fence is drawn in from the east, past the goal and short of the home.
    const { items } = second.store.lists[1];
    if (robot === 1 && kind === "MISSION_COUNT" && missionType === 0)
      for (const item of items) item.y -= 4000;
    return true;
  };
  const details = failedOf(await field.upload()).map(({ detail }) => detail);
  expect(details).toEqual([
    expect.stringMatching(/will not fly it: "Geofence violation for waypoint \d"/),
    expect.stringMatching(/not the one that was sent: item 2 differs/),
  ]);
});

test("a mission that was broken off starts from its take-off once it is uploaded again", async () => {
  const field = new Airfield(plan);
  const { navigator } = field.vehicles[0].commander;
  let again;
  await field.upload({}, async () => {
    navigator.current = 4;
    again = await uploadPlan(plan, { clock: field.clock, open: field.open });
  });
  expect([again.ok, navigator.current]).toEqual([true, 0]);
  expect(missionOf(field.vehicles[0]).items.at(-1).command).toBe(21);
  // A list that is read and not acknowledged leaves PX4 busy.
  const count = (name) => field.sent.filter(({ kind }) => kind === name).length;
  expect(count("MISSION_ACK")).toBe(count("MISSION_REQUEST_LIST"));
});

test("nothing is sent if a vehicle's home is outside its fence", async () => {
  const field = new Airfield(plan);
  field.vehicles[1].commander.navigator.home = [0, -60, 0];
  const uploaded = await field.upload();
  expect(uploaded.diagnostics[0].message).toMatch(/nothing was sent/);
  expect(failedOf(uploaded)[0].detail).toMatch(/home is at \(0, -60\) m/);
});

test("nothing is sent if one vehicle is not at its start, or if only timing parts them", async () => {
  const [moved, crossing] = [new Airfield(plan), new Airfield(await planOf(pairMission()))];
  moved.vehicles[1].body.pose.set([10, 10]);
  expect((await moved.upload()).diagnostics[0].message).toMatch(/nothing was sent/);
  expect(moved.sent.filter(({ kind }) => kind.startsWith("MISSION"))).toEqual([]);
  expect([codesOf(await crossing.upload()), crossing.sent]).toEqual([["unsynchronised"], []]);
});
