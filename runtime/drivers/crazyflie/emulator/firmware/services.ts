// The small ports: the link's own, the platform's, the supervisor's and the position system's.
import type { Positioning } from "../hardware/positioning.ts";
import { MOST_PAYLOAD, packetOf, type Request } from "./packet.ts";
import { encode } from "./scalars.ts";
import type { Supervisor } from "./supervisor.ts";
import { SINCE } from "./versions.ts";

const [ARM, RECOVER, EMERGENCY_STOP, KEEP_ALIVE] = [1, 2, 3, 4];
const [READ_STATE, ANSWERED] = [0x0c, 0x80];
const [POSE, PACKED_POSES] = [8, 9];
/** The bytes of one drone in a broadcast of positions, and of poses. */
const [PACKED_POSITION, PACKED_POSE] = [7, 11];

export function answerLink(request: Request): Uint8Array | undefined {
  if (request.channel === 0) return request.echo(request.size);
  if (request.channel !== 1) return undefined;
  return request.echo(0, "Bitcraze Crazyflie".padEnd(MOST_PAYLOAD, "\0"));
}

export function answerPlatform(
  request: Request,
  supervisor: Supervisor,
  { version, brushless }: { version: number; brushless: boolean },
): Uint8Array | undefined {
  const [command] = request.data;
  if (request.channel === 1) {
    const device = brushless ? "Crazyflie 2.1 Brushless" : "Crazyflie 2.1";
    const answer = [encode("int32", version), "skein-emulator", device].at(command);
    return answer === undefined ? undefined : request.echo(1, answer);
  }
  if (request.channel !== 0) return undefined;
  if (command !== ARM && command !== RECOVER) return request.echo(request.size);
  const result = command === ARM ? supervisor.arm(request.flag(1)) : supervisor.recover();
  return request.echo(1, version >= SINCE.fullArmingReply ? result : result[0]);
}

/** `bits` is the whole of `supervisor.info`. */
export function answerSupervisor(
  request: Request,
  supervisor: Supervisor,
  bits: number,
  now: number,
): Uint8Array | undefined {
  const { port, channel, data } = request;
  const [command] = data;
  const answer = (result: Iterable<number>): Uint8Array =>
    packetOf(port, channel, ANSWERED | command, result);
  if (channel === 0 && command === READ_STATE) return answer(encode("uint16", bits));
  if (channel === 0 && command > 0 && command < READ_STATE) {
    return answer([(bits >> (command - 1)) & 1]);
  }
  if (channel !== 1) return undefined;
  if (command === ARM) return answer(supervisor.arm(request.flag(1)));
  if (command === RECOVER) return answer(supervisor.recover());
  heedEmergency(command, supervisor, now);
  return undefined;
}

/** `id` is the last byte of the drone's radio address, by which a broadcast names it. */
export function hearLocalization(
  request: Request,
  { supervisor, positioning, id }: { supervisor: Supervisor; positioning: Positioning; id: number },
  now: number,
): void {
  const { channel, data, size } = request;
  const hearPacked = (first: number, stride: number): void => {
    for (let offset = first; offset + stride <= size; offset += stride) {
      if (data[offset] === id)
        positioning.hear(request.thousandths(offset + 1, 3), stride === PACKED_POSE);
    }
  };
  if (channel === 0) positioning.hear(request.floats(0, 3), false);
  if (channel === 2) hearPacked(0, PACKED_POSITION);
  if (channel !== 1) return;
  if (data[0] === POSE) positioning.hear(request.floats(1, 3), true);
  if (data[0] === PACKED_POSES) hearPacked(1, PACKED_POSE);
  heedEmergency(data[0], supervisor, now);
}

function heedEmergency(command: number, supervisor: Supervisor, now: number): void {
  if (command === EMERGENCY_STOP) supervisor.stop();
  if (command === KEEP_ALIVE) supervisor.keepAlive(now);
}
