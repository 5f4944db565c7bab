// The log variables that flying needs, with the firmware's names, types and units.
import { createSetpoint } from "../../../../executor/driver.ts";
import { wrapAngle } from "../../../../geometry/vector.ts";
import type { Firmware } from "./firmware.ts";
import type { Variable } from "./logging.ts";
import { packQuaternion, type Scalar } from "./scalars.ts";
import { DEGREE } from "./streamed.ts";

const NOTHING = createSetpoint();
/** Values of `pm.state`. */
const [ON_BATTERY, LOW_POWER] = [0, 3];

export function variablesOf(firmware: Firmware): Variable[] {
  const { body, positioning, cell } = firmware.hardware;
  const { pose, velocity } = positioning;
  const target = (): typeof NOTHING => ("off" in body.order ? NOTHING : body.order.setpoint);
  const yaw = (): number => wrapAngle(pose[3]) / DEGREE;
  const quaternion = (): number[] => [0, 0, Math.sin(pose[3] / 2), Math.cos(pose[3] / 2)];
  const bit = (place: number) => (): number => (firmware.bits >> place) & 1;
  const isLow = (): boolean => cell.voltage < firmware.parameters.get("pm.lowVoltage");
  const one = (name: string, type: Scalar, read: () => number): Variable => ({ name, type, read });
  const each = (
    prefix: string,
    axes: string,
    type: Scalar,
    read: (axis: number) => number,
  ): Variable[] => Array.from(axes, (letter, axis) => one(prefix + letter, type, () => read(axis)));
  return [
    ...each("stateEstimate.", "xyz", "float", (axis) => pose[axis]),
    ...each("stateEstimate.v", "xyz", "float", (axis) => velocity[axis]),
    ...each("stateEstimate.q", "xyzw", "float", (axis) => quaternion()[axis]),
    ...each("stateEstimateZ.", "xyz", "int16", (axis) => 1e3 * pose[axis]),
    ...each("stateEstimateZ.v", "xyz", "int16", (axis) => 1e3 * velocity[axis]),
    one("stateEstimateZ.quat", "uint32", () => packQuaternion(quaternion())),
    one("stateEstimateZ.rateYaw", "int16", () => 1e3 * velocity[3]),
    ...["stateEstimate", "stabilizer"].flatMap((group) => [
      one(`${group}.roll`, "float", () => body.tilt[0] / DEGREE),
      one(`${group}.pitch`, "float", () => -body.tilt[1] / DEGREE),
      one(`${group}.yaw`, "float", yaw),
    ]),
    ...each("ctrltarget.", "xyz", "float", (axis) => target().pose[axis]),
    ...each("ctrltarget.v", "xyz", "float", (axis) => target().velocity[axis]),
    ...each("ctrltarget.a", "xyz", "float", (axis) => target().acceleration[axis]),
    ...each("ctrltargetZ.", "xyz", "int16", (axis) => 1e3 * target().pose[axis]),
    ...each("kalman.state", "XYZ", "float", (axis) => pose[axis]),
    ...each("kalman.varP", "XYZ", "float", () => positioning.variance),
    ...each("locSrv.", "xyz", "float", (axis) => positioning.external[axis]),
    one("supervisor.info", "uint16", () => firmware.bits),
    one("sys.canfly", "uint8", bit(3)),
    one("sys.isFlying", "uint8", bit(4)),
    one("sys.isTumbled", "uint8", bit(5)),
    one("pm.vbat", "float", () => cell.voltage),
    one("pm.vbatMV", "uint16", () => 1e3 * cell.voltage),
    one("pm.batteryLevel", "uint8", () => cell.gauge),
    one("pm.state", "int8", () => (isLow() ? LOW_POWER : ON_BATTERY)),
  ];
}
