// MAVLink's numbers, as far as PX4 and Skein use them.

export const COMMAND = {
  waypoint: 16,
  returnToLaunch: 20,
  land: 21,
  takeoff: 22,
  setMode: 176,
  changeSpeed: 178,
  triggerCamera: 203,
  startMission: 300,
  arm: 400,
  runChecks: 401,
  setInterval: 511,
  requestMessage: 512,
  includePolygon: 5001,
  excludePolygon: 5002,
  includeCircle: 5003,
  excludeCircle: 5004,
} as const;

/** The second parameter of a disarming that is obeyed in mid-air. */
export const FORCE = 21196;

export const RESULT = {
  accepted: 0,
  rejected: 1,
  denied: 2,
  unsupported: 3,
  inProgress: 5,
} as const;

export const MESSAGE_ID = {
  HEARTBEAT: 0,
  SYS_STATUS: 1,
  ATTITUDE: 30,
  LOCAL_POSITION_NED: 32,
  GLOBAL_POSITION_INT: 33,
  MISSION_CURRENT: 42,
  GPS_GLOBAL_ORIGIN: 49,
  BATTERY_STATUS: 147,
  AUTOPILOT_VERSION: 148,
  HOME_POSITION: 242,
  EXTENDED_SYS_STATE: 245,
} as const;

export const FRAME = {
  global: 0,
  local: 1,
  /** For a mission item that has no position. */
  none: 2,
  aboveHome: 3,
  globalInteger: 5,
  aboveHomeInteger: 6,
} as const;

/** The bits of a setpoint's mask. */
export const IGNORE = {
  across: 1 | 2,
  height: 4,
  velocityAcross: 8 | 16,
  climb: 32,
  accelerationAcross: 64 | 128,
  accelerationUp: 256,
  yaw: 1024,
  yawRate: 2048,
} as const;

export const LANDED_STATE = { ground: 1, air: 2, takingOff: 3, landing: 4 } as const;
export const SYSTEM_STATUS = { unready: 0, ready: 3, armed: 4, failsafe: 5, killed: 8 } as const;
/** In a heartbeat's base mode, and in the health of SYS_STATUS. */
export const [ARMED, READY_TO_ARM] = [128, 0x10000000];

export const LIST = { mission: 0, fence: 1 } as const;
export const LIST_RESULT = {
  accepted: 0,
  error: 1,
  unsupportedFrame: 2,
  unsupported: 3,
  noSpace: 4,
} as const;
/** On a flight controller. The simulator takes longer missions. */
export const [MOST_MISSION_ITEMS, MOST_FENCE_ITEMS] = [500, 64];

export const PARAMETER_TYPE = { integer: 6, real: 9 } as const;
/** Of `COM_OBL_RC_ACT`: what the vehicle does once its setpoints stop. */
export const LOSS_ACTIONS = [
  "position",
  "altitude",
  "stabilized",
  "return",
  "land",
  "hold",
  "terminate",
  "disarm",
] as const;

/** Of a heartbeat. */
export const AUTOPILOT = { none: 8, px4: 12 } as const;
export const VEHICLE_TYPE = { quadrotor: 2, groundStation: 6 } as const;
export const AUTOPILOT_COMPONENT = 1;
/** The bytes of text in one STATUSTEXT, and the least severity that tells of trouble. */
export const [CHUNK, WARNING] = [50, 4];
