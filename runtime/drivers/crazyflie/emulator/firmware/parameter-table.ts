// The parameters that flying needs, with the firmware's names, types and defaults.
import type { Parameter, Parameters } from "./parameters.ts";

export const [COMPLEMENTARY, KALMAN] = [1, 2];
const [SOLID, FADE] = [7, 14];

type Row = [name: string, type: Parameter["type"], value: number, access?: Parameter["access"]];

/** A positioning deck chooses the Kalman filter. Under motion capture the host has to. */
export function parameterTable(hasDeck: boolean, isBrushless: boolean): Parameter[] {
  const rows: Row[] = [
    ["stabilizer.estimator", "uint8", hasDeck ? KALMAN : COMPLEMENTARY],
    ["stabilizer.controller", "uint8", 1],
    ["stabilizer.stop", "uint8", 0],
    ["ctrlMel.mass", "float", isBrushless ? 0.0393 : 0.029, "persistent"],
    ["ctrlMel.massThrust", "float", 132000, "persistent"],
    ["commander.enHighLevel", "uint8", 0],
    ["hlCommander.vtoff", "float", 0.5],
    ["hlCommander.vland", "float", 0.5],
    ["hlCommander.groupmask", "uint8", 0],
    ["supervisor.infdmp", "uint8", 0],
    ["supervisor.prefltTimeout", "uint16", 30000, "persistent"],
    ["supervisor.landedTimeout", "uint16", 3000, "persistent"],
    ["kalman.resetEstimation", "uint8", 0],
    ["kalman.initialX", "float", 0],
    ["kalman.initialY", "float", 0],
    ["kalman.initialZ", "float", 0],
    ["kalman.initialYaw", "float", 0],
    ["locSrv.extPosStdDev", "float", 0.01],
    ["locSrv.extQuatStdDev", "float", 0.0045],
    ["pm.lowVoltage", "float", isBrushless ? 3.35 : 3.2, "persistent"],
    ["pm.criticalLowVoltage", "float", 3, "persistent"],
    ["ring.effect", "uint8", 6, "persistent"],
    ["ring.neffect", "uint32", 19, "read-only"],
    ["ring.solidRed", "uint8", 20],
    ["ring.solidGreen", "uint8", 20],
    ["ring.solidBlue", "uint8", 20],
    ["ring.headlightEnable", "uint8", 0],
    ["ring.fadeColor", "uint32", 0],
    ["ring.fadeTime", "float", 0.5],
    ["deck.bcLedRing", "uint8", 1, "read-only"],
    ["deck.bcLighthouse4", "uint8", Number(hasDeck), "read-only"],
    ["deck.bcLoco", "uint8", 0, "read-only"],
    ["deck.bcFlow2", "uint8", 0, "read-only"],
    ["system.selftestPassed", "uint8", 1, "read-only"],
    ["firmware.revision0", "uint32", 0, "read-only"],
    ["firmware.revision1", "uint16", 0, "read-only"],
    ["firmware.modified", "uint8", 0, "read-only"],
  ];
  return rows.map(([name, type, value, access = "plain"]) => ({
    name,
    type,
    value,
    initial: value,
    access,
  }));
}

/** The LED ring's red, green and blue, from 0 to 255. Undefined while it plays a pattern. */
export function colourOf(parameters: Parameters): number[] | undefined {
  const effect = parameters.get("ring.effect");
  if (effect === 0) return [0, 0, 0];
  if (effect === FADE)
    return [16, 8, 0].map((at) => (parameters.get("ring.fadeColor") >> at) & 255);
  if (effect !== SOLID) return undefined;
  return ["Red", "Green", "Blue"].map((part) => parameters.get(`ring.solid${part}`));
}
