import { once } from "node:events";
import { createServer } from "node:net";
import { SerialPortMock } from "serialport";
import { expect, onTestFinished, test } from "vitest";
import { parseLink, uriOf } from "../../../compiler/ir/link.ts";
import { openSerial, openTcp } from "../../../tools/links/streams.ts";
import { bind, listenUdp, LOOPBACK, openUdp } from "../../../tools/links/udp.ts";

const heardOn = (link) => new Promise((resolve) => link.listen((...heard) => resolve(heard)));
async function socket() {
  const bound = await bind(LOOPBACK, 0, LOOPBACK);
  onTestFinished(() => bound.close());
  return bound;
}

test.each([
  ["udpin://0.0.0.0:14540", "udp_listen", "udpin://0.0.0.0:14540"],
  ["udpout://[::1]:14580?system=9", "udp", "udp://[::1]:14580"],
  ["TCP://router:5760/", "tcp", "tcp://router:5760"],
  ["serial:///dev/ttyUSB0", "serial", "serial:///dev/ttyUSB0:57600"],
  ["serial://COM3:921600?system=2", "serial", "serial://COM3:921600"],
])("%s is a %s link", (uri, name, plain) => {
  expect([parseLink(uri).name, uriOf(parseLink(uri))]).toEqual([name, plain]);
});

test.each(["udpin://:14540", "tcp://a:0", "serial://", "serial://COM3:5", "udp://a:1?system=256"])(
  "%s is refused",
  (uri) => expect(() => parseLink(uri)).toThrow(/is not a link/),
);

test("TCP carries bytes both ways, and a port that is shut says so", async () => {
  const server = createServer((client) => client.on("error", () => {}).pipe(client));
  await once(server.listen(0, LOOPBACK), "listening");
  const { port } = server.address();
  const link = await openTcp(LOOPBACK, port);
  link.send(Uint8Array.of(1, 2));
  expect([...(await heardOn(link))[0]]).toEqual([1, 2]);
  await link.close();
  await once(server.close(), "close");
  await expect(openTcp(LOOPBACK, port)).rejects.toThrow(/cannot connect to tcp:.*refused/);
});

test("a serial port carries bytes both ways, and names what is missing", async () => {
  SerialPortMock.binding.createPort("/dev/echo", { echo: true });
  const load = async () => ({ SerialPort: SerialPortMock });
  const link = await openSerial("/dev/echo", 57600, load);
  link.send(Buffer.of(3, 4));
  expect([...(await heardOn(link))[0]]).toEqual([3, 4]);
  await link.close();
  await expect(openSerial("/dev/none", 57600, load)).rejects.toThrow(/serial port \/dev\/none/);
  await expect(openSerial("a", 57600, () => Promise.reject(new Error()))).rejects.toThrow(
    /`serialport`/,
  );
});

test("a link that listens replies to each sender, and a port that is taken says so", async () => {
  const [first, second, spare] = [
    await socket(),
    await socket(),
    await bind(LOOPBACK, 0, LOOPBACK),
  ];
  const { port } = spare.address();
  await expect(listenUdp(LOOPBACK, port)).rejects.toThrow(/cannot listen on udpin:.*in use/);
  await once(spare.close(), "close");
  const link = await listenUdp(LOOPBACK, port);
  onTestFinished(() => link.close());
  first.send("a", port, LOOPBACK);
  const [, reply] = await heardOn(link);
  second.send("b", port, LOOPBACK);
  await heardOn(link);
  reply(Buffer.from("to a"));
  expect(String((await once(first, "message"))[0])).toBe("to a");
});

test("a link that sends to PX4 comes from the same port in each run", async () => {
  const vehicle = await socket();
  const portOfRun = async () => {
    const link = await openUdp(LOOPBACK, vehicle.address().port, true);
    link.send(Buffer.of(0));
    const [, { port }] = await once(vehicle, "message");
    await link.close();
    return port;
  };
  expect(await portOfRun()).toBe(await portOfRun());
});
