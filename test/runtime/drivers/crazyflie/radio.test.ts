import { describe, expect, onTestFinished, test } from "vitest";
import { parseLink } from "../../../../compiler/ir/link.ts";
import { Dongle } from "../../../../runtime/drivers/crazyflie/link/dongle.ts";
import { linkOpener } from "../../../../tools/links/open.ts";
import { findCrazyradio } from "../../../../tools/links/usb.ts";
import { radioUriOf } from "../../../support/crazyflie-rig.ts";
import { FakeDongle } from "../../../support/fake-dongle.ts";
import { Scheduler } from "../../../support/scheduler.ts";

/** Drones that note each packet but a poll, and echo those on the parameters' port. */
async function echoers(count, options, prepare) {
  const [clock, listeners] = [new Scheduler(), []];
  const robots = [...Array(count).keys()];
  const [arrived, returned] = [robots.map(() => []), robots.map(() => [])];
  const air = {
    isOut: false,
    setAddress() {},
    isCut: () => air.isOut,
    onPacket: (listener) => listeners.push(listener),
    receive(robot, packet) {
      if (packet[0] >> 4 !== 15) arrived[robot].push(packet[1]);
      if (packet[0] >> 4 === 2) for (const listener of listeners) listener(robot, packet);
    },
  };
  const drones = robots.map((robot) => ({ robot, uri: radioUriOf(robot) }));
  const dongle = new FakeDongle(air, drones, { clock, ...options });
  prepare?.(dongle);
  const opener = linkOpener({ clock, findDongle: () => dongle });
  const links = await Promise.all(drones.map(({ uri }) => opener.open(parseLink(uri))));
  links.forEach((link, robot) => link.listen((packet) => returned[robot].push(packet[1])));
  onTestFinished(() => clock.stop());
  await clock.sleep(0.1);
  return { clock, air, dongle, opener, links, arrived, returned };
}

const [REQUEST, SETPOINT, ORDER] = [0x2c, 0x7c, 0x8c];

test("safelink delivers each packet once and in order, both ways, for three drones", async () => {
  const rig = await echoers(3, { packetLoss: 0.3, ackLoss: 0.3 });
  const sent = [0, 1, 2].map((robot) => Array.from({ length: 80 }, (_, at) => 80 * robot + at));
  for (let at = 0; at < 80; at++) {
    rig.links.forEach((link, robot) => link.send(Uint8Array.of(REQUEST, sent[robot][at])));
    await rig.clock.sleep(0.015);
  }
  await rig.clock.sleep(0.5);
  expect(rig.arrived).toEqual(sent);
  expect(rig.returned).toEqual(sent);
  expect(rig.dongle.counts.lostAcks).toBeGreaterThan(100);
});

test("a status that a killed program left in the dongle is not taken for an answer", async () => {
  const rig = await echoers(2, {}, ({ pending }) => pending.push(Uint8Array.of(0)));
  rig.links.forEach((link, robot) => link.send(Uint8Array.of(REQUEST, robot)));
  await rig.clock.sleep(0.1);
  expect(rig.returned).toEqual([[0], [1]]);
});

test("after a gap, only the newest setpoint is sent, and no order that is stale", async () => {
  const { clock, air, links, arrived } = await echoers(1);
  air.isOut = true;
  links[0].send(Uint8Array.of(ORDER, 1));
  await clock.sleep(0.2);
  links[0].send(Uint8Array.of(ORDER, 2), clock.now() + 0.01);
  for (const serial of [3, 4, 5]) links[0].send(Uint8Array.of(SETPOINT, serial));
  await clock.sleep(0.03);
  air.isOut = false;
  await clock.sleep(0.1);
  expect(arrived).toEqual([[5]]);
});

test("no setpoint that was queued before a broadcast arrives after it", async () => {
  const { clock, links, arrived } = await echoers(3);
  for (const link of links) link.send(Uint8Array.of(SETPOINT, 1));
  links[0].radio.broadcast(Uint8Array.of(ORDER, 2));
  await clock.sleep(0.1);
  expect(arrived.map((each) => each.at(-1))).toEqual([2, 2, 2]);
});

test("a drone that is restarted is greeted again", async () => {
  const { clock, air, dongle, links, returned } = await echoers(1);
  air.isOut = true;
  Object.assign(dongle.radios[0], { isSafe: false, up: 1, down: 1 });
  await clock.sleep(1.5);
  air.isOut = false;
  for (const serial of [1, 2, 3]) links[0].send(Uint8Array.of(REQUEST, serial));
  await clock.sleep(0.2);
  expect(returned).toEqual([[1, 2, 3]]);
});

test("a dongle that is pulled out is a lost link, and one that is closed is let go of", async () => {
  const { clock, dongle, opener, links } = await echoers(1);
  dongle.unplug();
  await clock.sleep(3);
  expect(links[0].radio.quality).toBeLessThan(0.1);
  await opener.close();
  expect(dongle).toMatchObject({ isOpen: false, isClaimed: false });
});

test("only firmware that can broadcast is asked to", () => {
  const can = [
    [0, 5, 3],
    [3, 0, 2],
    [4, 0, 2],
    [5, 0, 0],
    [5, 0, 4],
    [0x99, 5, 4],
    [0x99, 5, 5],
  ].map(
    ([deviceVersionMajor, deviceVersionMinor, deviceVersionSubminor]) =>
      new Dongle({ deviceVersionMajor, deviceVersionMinor, deviceVersionSubminor }).canBroadcast,
  );
  expect(can).toEqual([false, false, false, true, true, false, true]);
});

test("a Crazyradio 2.0 refuses a rate or a channel that it has not got", async () => {
  const { opener } = await echoers(1, {}, (dongle) => (dongle.deviceVersionMajor = 5));
  for (const uri of ["radio://0/80/250K", "radio://0/101/2M"]) {
    await expect(opener.open(parseLink(uri))).rejects.toThrow("has channels 0 to 100, at 1M or 2M");
  }
});

describe("finding a dongle", () => {
  const radio = (serialNumber) => ({ vendorId: 0x1915, productId: 0x7777, serialNumber });
  const devices = [{ vendorId: 1, productId: 2 }, radio("0123456789"), radio("abcdef0123")];
  const among = (getDevices) => async () => ({ usb: { getDevices } });

  test("goes by index or by serial number", async () => {
    const load = among(async () => devices);
    expect(await findCrazyradio(0, load)).toBe(devices[1]);
    expect(await findCrazyradio("ABCDEF0123", load)).toBe(devices[2]);
    await expect(findCrazyradio(2, load)).rejects.toThrow(
      "there is no Crazyradio 2, only 0 (0123456789), 1 (abcdef0123)",
    );
  });

  test.each([
    ["need the optional package `usb`", () => Promise.reject(new Error("Cannot find package"))],
    ["no Crazyradio was found on USB", among(async () => devices.slice(0, 1))],
    ["no Crazyradio was found on USB", among(() => Promise.reject(new Error("no sysfs")))],
  ])("says why not: %s", async (message, load) => {
    await expect(findCrazyradio(0, load)).rejects.toThrow(message);
  });
});
