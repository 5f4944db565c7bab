// Foxglove's own messages. Its package of schemas ships no licence text and so cannot be bundled:
// the four that the log needs are declared here, and a test holds them to that package's.
import { FLAG, INTEGER, list, NUMBER, record, type Schema, TEXT } from "./json-schema.ts";

/** The frame of the mission's map: east, north and up. */
export const MAP_FRAME = "map";

export const LOG_LEVELS = { info: 2, warning: 3, error: 4 } as const;

export interface Stamp {
  sec: number;
  nsec: number;
}

export type Xyz = Record<"x" | "y" | "z", number>;

export interface Pose {
  position: Xyz;
  orientation: Xyz & { w: number };
}

const TIME = { ...record({}, { sec: INTEGER, nsec: INTEGER }), title: "time" };
const VECTOR = record({ x: NUMBER, y: NUMBER, z: NUMBER });
const QUATERNION = record({ x: NUMBER, y: NUMBER, z: NUMBER, w: NUMBER });
const POSE = record({ position: VECTOR, orientation: QUATERNION });
const COLOUR = record({ r: NUMBER, g: NUMBER, b: NUMBER, a: NUMBER });
const MESH = { points: list(VECTOR), colors: list(COLOUR), indices: list(INTEGER) };

function primitives(fields: Record<string, Schema>): Schema {
  return list(record({ pose: POSE, color: COLOUR, ...fields }));
}

const ENTITY = record({
  timestamp: TIME,
  frame_id: TEXT,
  id: TEXT,
  lifetime: { ...TIME, title: "duration" },
  frame_locked: FLAG,
  metadata: list(record({ key: TEXT, value: TEXT })),
  arrows: primitives({
    shaft_length: NUMBER,
    shaft_diameter: NUMBER,
    head_length: NUMBER,
    head_diameter: NUMBER,
  }),
  cubes: primitives({ size: VECTOR }),
  spheres: primitives({ size: VECTOR }),
  cylinders: primitives({ size: VECTOR, bottom_scale: NUMBER, top_scale: NUMBER }),
  lines: primitives({ type: INTEGER, thickness: NUMBER, scale_invariant: FLAG, ...MESH }),
  triangles: primitives(MESH),
  texts: primitives({ billboard: FLAG, font_size: NUMBER, scale_invariant: FLAG, text: TEXT }),
  models: primitives({
    scale: VECTOR,
    override_color: FLAG,
    url: TEXT,
    media_type: TEXT,
    data: { ...TEXT, contentEncoding: "base64" },
  }),
});

export const FOXGLOVE_SCHEMAS = {
  "foxglove.PoseInFrame": record({ timestamp: TIME, frame_id: TEXT, pose: POSE }),
  "foxglove.FrameTransform": record({
    timestamp: TIME,
    parent_frame_id: TEXT,
    child_frame_id: TEXT,
    translation: VECTOR,
    rotation: QUATERNION,
  }),
  "foxglove.SceneUpdate": record({
    deletions: list(record({ timestamp: TIME, type: INTEGER, id: TEXT })),
    entities: list(ENTITY),
  }),
  "foxglove.Log": record({
    timestamp: TIME,
    level: INTEGER,
    message: TEXT,
    name: TEXT,
    file: TEXT,
    line: INTEGER,
  }),
};

/** To the millionth, which keeps messages short. JSON has no word for what is not finite. */
export function rounded(value: number): number {
  return Number.isFinite(value) ? Math.round(value * 1e6) / 1e6 : 0;
}

export function xyzOf(point: ArrayLike<number>): Xyz {
  return { x: rounded(point[0]), y: rounded(point[1]), z: rounded(point[2]) };
}

/** From x, y, z and, if it is given, yaw. */
export function poseOf(pose: ArrayLike<number>): Pose {
  const half = (pose[3] ?? 0) / 2;
  const orientation = { x: 0, y: 0, z: rounded(Math.sin(half)), w: rounded(Math.cos(half)) };
  return { position: xyzOf(pose), orientation };
}

export function transformOf(timestamp: Stamp, frame: string, pose: Pose): object {
  const { position: translation, orientation: rotation } = pose;
  return { timestamp, parent_frame_id: MAP_FRAME, child_frame_id: frame, translation, rotation };
}
