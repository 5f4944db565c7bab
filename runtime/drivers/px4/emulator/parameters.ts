import type { Message, Outgoing } from "../../../mavlink/messages.ts";
import { PARAMETER_TYPE } from "../protocol/numbers.ts";

/** Those that the stand-in has, with the values of PX4 1.16's simulator. */
const INTEGERS = {
  COM_DL_LOSS_T: 10,
  COM_OBL_RC_ACT: 0,
  COM_RCL_EXCEPT: 0,
  COM_RC_IN_MODE: 1,
  COM_RC_OVERRIDE: 1,
  EKF2_EV_CTRL: 0,
  EKF2_HGT_REF: 1,
  GF_ACTION: 2,
  MAV_FWDEXTSP: 1,
  MIS_TKO_LAND_REQ: 0,
  NAV_DLL_ACT: 0,
  NAV_RCL_ACT: 2,
  TRIG_MODE: 1,
};
const REALS = {
  COM_DISARM_LAND: 2,
  COM_DISARM_PRFLT: 10,
  COM_FAIL_ACT_T: 5,
  COM_OF_LOSS_T: 1,
  GF_MAX_HOR_DIST: 0,
  GF_MAX_VER_DIST: 0,
  MIS_DIST_1WP: 10000,
  MIS_TAKEOFF_ALT: 2.5,
  MPC_LAND_SPEED: 0.7,
  MPC_TILTMAX_AIR: 45,
  MPC_XY_CRUISE: 5,
  MPC_XY_P: 0.95,
  MPC_XY_VEL_MAX: 12,
  MPC_Z_VEL_MAX_DN: 1.5,
  MPC_Z_VEL_MAX_UP: 3,
  NAV_ACC_RAD: 2,
  RTL_RETURN_ALT: 30,
};

export type Parameters = typeof INTEGERS & typeof REALS;

export function factoryParameters(): Parameters {
  return { ...INTEGERS, ...REALS };
}

/** A name that it lacks gets silence, and so does a value of the wrong type. */
export function answerParameter(
  parameters: Parameters,
  request: Message<"PARAM_REQUEST_READ" | "PARAM_SET">,
): Outgoing | undefined {
  const names = Object.keys(parameters) as (keyof Parameters)[];
  const isByIndex = request.kind === "PARAM_REQUEST_READ" && request.paramIndex >= 0;
  const paramId = isByIndex
    ? names[request.paramIndex]
    : names.find((name) => name === request.paramId);
  if (paramId === undefined) return undefined;
  const paramType = paramId in INTEGERS ? PARAMETER_TYPE.integer : PARAMETER_TYPE.real;
  if (request.kind === "PARAM_SET") {
    if (request.paramType !== paramType) return undefined;
    parameters[paramId] = request.paramValue;
  }
  const [paramValue, paramCount] = [parameters[paramId], names.length];
  const paramIndex = names.indexOf(paramId);
  return { kind: "PARAM_VALUE", paramId, paramValue, paramType, paramCount, paramIndex };
}
