// Setpoints that the host streams, on ports 3 and 7.
import { createSetpoint } from "../../../../executor/driver.ts";
import { GRAVITY } from "../../../sim/dynamics/airframe.ts";
import { type Demand, type Order, toFollow } from "../hardware/body.ts";
import { restAt } from "./moves.ts";
import { FirmwareFault, type Request } from "./packet.ts";
import { unpackQuaternion, yawOf } from "./scalars.ts";
import { SINCE } from "./versions.ts";

export const DEGREE = Math.PI / 180;
const [STOP, POSITION] = [0, 7];
/** Of 65535. Less is none. */
const LEAST_THRUST = 1000;

interface Kind {
  /** The bytes after the type. */
  size: number;
  since?: number;
  read(request: Request): Order;
}

/** `sense` is -1 for the old types, whose yaw rate is clockwise. */
const velocity = (sense: number): Kind["read"] => {
  return (request) => {
    const [x, y, z, turn] = request.floats(1, 4);
    return demandOf("velocity", "velocity", { velocity: [x, y, z, sense * turn * DEGREE] });
  };
};
const hover = (sense: number): Kind["read"] => {
  return (request) => {
    const [x, y, turn, z] = request.floats(1, 4);
    const parts = { pose: [0, 0, z], velocity: [x, y, 0, sense * turn * DEGREE] };
    return demandOf("body-velocity", "position", parts);
  };
};
const height = (sense: number): Kind["read"] => {
  return (request) => {
    const [roll, pitch, turn, z] = request.floats(1, 4);
    return demandOf("tilt", "position", { ...tilted(roll, pitch, sense * turn), pose: [0, 0, z] });
  };
};

const KINDS: Record<number, Kind> = {
  1: { size: 16, read: velocity(-1) },
  2: { size: 16, read: height(-1) },
  4: { size: 16, read: climb },
  5: { size: 16, read: hover(-1) },
  6: { size: 28, read: fullState },
  8: { size: 16, read: velocity(1), since: SINCE.uprightYawRate },
  9: { size: 16, read: height(1), since: SINCE.uprightYawRate },
  10: { size: 16, read: hover(1), since: SINCE.uprightYawRate },
  11: { size: 15, read: (request) => manual(request, 1, 1), since: SINCE.manualSetpoint },
};

/** A type that this firmware does not know stops the motors. */
export function readSetpoint(request: Request, version: number): Order {
  if (request.size === 0) throw new FirmwareFault("a setpoint is empty");
  const [type] = request.data;
  if (type === STOP) return { off: "it was sent the stop setpoint" };
  if (type === POSITION) {
    const [x, y, z, yaw] = request.floats(1, 4);
    return toFollow(restAt([x, y, z, yaw * DEGREE]));
  }
  const kind: Kind | undefined = KINDS[type];
  if (!kind || version < (kind.since ?? 0)) {
    return { off: `it was sent a setpoint of type ${type}, which protocol ${version} lacks` };
  }
  if (request.size - 1 === kind.size) return kind.read(request);
  throw new FirmwareFault(
    `a setpoint of type ${type} has ${request.size - 1} bytes, not ${kind.size}`,
  );
}

/** Roll, pitch, yaw rate and thrust, from some offset on. */
export function manual(request: Request, offset: number, sense: number): Order {
  const [roll, pitch, turn] = request.floats(offset, 3);
  const thrust = request.uint16(offset + 12);
  if (thrust < LEAST_THRUST) return { off: "it was sent a setpoint with no thrust" };
  return {
    ...demandOf("tilt", "thrust", tilted(roll, pitch, sense * turn)),
    thrust: thrust / 0xffff,
  };
}

function climb(request: Request): Order {
  const [roll, pitch, turn, rate] = request.floats(1, 4);
  const { acceleration } = tilted(roll, pitch, turn);
  return demandOf("tilt", "velocity", { acceleration, velocity: [0, 0, rate, turn * DEGREE] });
}

function fullState(request: Request): Order {
  const setpoint = createSetpoint();
  setpoint.pose.set([...request.thousandths(1, 3), yawOf(unpackQuaternion(request.uint32(19)))]);
  setpoint.velocity.set([...request.thousandths(7, 3), ...request.thousandths(27, 1)]);
  setpoint.acceleration.set(request.thousandths(13, 3));
  return toFollow(setpoint);
}

type Parts = Partial<Record<"pose" | "velocity" | "acceleration", number[]>>;

/** In degrees. The firmware's pitch is positive with the nose up. */
function tilted(roll: number, pitch: number, turn: number): Parts {
  const acceleration = [pitch, roll].map((angle) => -GRAVITY * Math.tan(angle * DEGREE));
  return { acceleration, velocity: [0, 0, 0, turn * DEGREE] };
}

function demandOf(across: Demand["across"], up: Demand["up"], parts: Parts): Demand {
  const setpoint = restAt(parts.pose ?? []);
  setpoint.velocity.set(parts.velocity ?? []);
  setpoint.acceleration.set(parts.acceleration ?? []);
  return { setpoint, across, up };
}

/** What the watchdog leaves of an order: the height, or the rate of climb. */
export function levelled(order: Order): Order {
  if ("off" in order) return order;
  const { pose, velocity, acceleration } = order.setpoint;
  const vertical = {
    pose: [...pose],
    velocity: [0, 0, velocity[2]],
    acceleration: [0, 0, acceleration[2]],
  };
  return { ...order, ...demandOf("tilt", order.up, vertical) };
}
