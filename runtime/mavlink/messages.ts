// The MAVLink messages that Skein uses, as plain records. Only types come from `node-mavlink`.
import type * as Library from "node-mavlink";

/** Each kind's dialect, and its class there. */
export const KINDS = {
  ATTITUDE: ["common", "Attitude"],
  AUTOPILOT_VERSION: ["standard", "AutopilotVersion"],
  BATTERY_STATUS: ["common", "BatteryStatus"],
  COMMAND_ACK: ["common", "CommandAck"],
  COMMAND_LONG: ["common", "CommandLong"],
  EXTENDED_SYS_STATE: ["common", "ExtendedSysState"],
  GLOBAL_POSITION_INT: ["common", "GlobalPositionInt"],
  GPS_GLOBAL_ORIGIN: ["common", "GpsGlobalOrigin"],
  HEARTBEAT: ["minimal", "Heartbeat"],
  HOME_POSITION: ["common", "HomePosition"],
  LOCAL_POSITION_NED: ["common", "LocalPositionNed"],
  MISSION_ACK: ["common", "MissionAck"],
  MISSION_COUNT: ["common", "MissionCount"],
  MISSION_CURRENT: ["common", "MissionCurrent"],
  MISSION_ITEM_INT: ["common", "MissionItemInt"],
  MISSION_ITEM_REACHED: ["common", "MissionItemReached"],
  MISSION_REQUEST: ["common", "MissionRequest"],
  MISSION_REQUEST_INT: ["common", "MissionRequestInt"],
  MISSION_REQUEST_LIST: ["common", "MissionRequestList"],
  PARAM_REQUEST_READ: ["common", "ParamRequestRead"],
  PARAM_SET: ["common", "ParamSet"],
  PARAM_VALUE: ["common", "ParamValue"],
  PING: ["common", "Ping"],
  SET_GPS_GLOBAL_ORIGIN: ["common", "SetGpsGlobalOrigin"],
  SET_POSITION_TARGET_GLOBAL_INT: ["common", "SetPositionTargetGlobalInt"],
  SET_POSITION_TARGET_LOCAL_NED: ["common", "SetPositionTargetLocalNed"],
  STATUSTEXT: ["common", "StatusText"],
  SYS_STATUS: ["common", "SysStatus"],
  V2_EXTENSION: ["common", "V2Extension"],
  VISION_POSITION_ESTIMATE: ["common", "VisionPositionEstimate"],
} as const;

type Definitions = { [Name in keyof typeof KINDS]: DefinitionAt<(typeof KINDS)[Name]> };
type DefinitionAt<Path> = Path extends readonly [
  infer Dialect extends keyof typeof Library,
  infer Class,
]
  ? (typeof Library)[Dialect][Class & keyof (typeof Library)[Dialect]] extends new () => infer Data
    ? Data
    : never
  : never;

export type Kind = keyof Definitions;

/** Enumerations are numbers, and a command's `_param1` is `param1`. */
export type Fields<Name extends Kind> = {
  [Field in keyof Definitions[Name] as Field extends `_${infer Rest}` ? Rest : Field]: Plain<
    Definitions[Name][Field]
  >;
};
type Plain<Value> = Value extends number ? number : Value;

/** A message to send. A field that is left out is zero. */
export type Outgoing = { [Name in Kind]: { kind: Name } & Partial<Fields<Name>> }[Kind];

export type Message<Name extends Kind = Kind> = {
  [Each in Name]: { kind: Each } & Fields<Each>;
}[Name];

export interface Sender {
  system: number;
  component: number;
}

export interface Frame extends Sender {
  sequence: number;
  /** Absent where it is of a kind that Skein does not use. */
  message?: Message;
  /** The whole frame, with its signature if it has one. */
  bytes: Uint8Array;
}

export interface Signing {
  /** 32 bytes. */
  key: Uint8Array;
  /** A whole number, greater for each frame. */
  timestamp: number;
}

/** A parameter's value is a plain number here, though an integer travels bit for bit in a float. */
export interface Codec {
  /** One MAVLink 2 frame. The sequence number wraps. */
  encode(message: Outgoing, sender: Sender, sequence: number, signing?: Signing): Uint8Array;
  /** The timestamp of a frame's signature, if it has one and that was made with this key. */
  verify(frame: Frame, key: Uint8Array): number | undefined;
  /** Every frame whose checksum holds. `rest` may begin one that a stream has yet to finish. */
  decode(bytes: Uint8Array): { frames: Frame[]; rest: Uint8Array };
}
