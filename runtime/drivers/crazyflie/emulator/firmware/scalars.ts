// The types of log variables and parameters, and the packed quaternion.

export type Scalar = "uint8" | "uint16" | "uint32" | "int8" | "int16" | "int32" | "float" | "half";

export const SIZES: Record<Scalar, number> = {
  uint8: 1,
  uint16: 2,
  uint32: 4,
  int8: 1,
  int16: 2,
  int32: 4,
  float: 4,
  half: 2,
};

const scratch = new DataView(new ArrayBuffer(4));

/** As C converts: an integer is truncated, and wraps. */
export function encode(type: Scalar, value: number): Uint8Array {
  if (type === "float") scratch.setFloat32(0, value, true);
  else scratch.setUint32(0, type === "half" ? halfOf(value) : value, true);
  return new Uint8Array(scratch.buffer.slice(0, SIZES[type]));
}

/** Of the types that a parameter can have here, which are floats or unsigned. */
export function decode(type: Scalar, bytes: Uint8Array): number {
  for (let at = 0; at < 4; at++) scratch.setUint8(at, at < SIZES[type] ? (bytes[at] ?? 0) : 0);
  return type === "float" ? scratch.getFloat32(0, true) : scratch.getUint32(0, true);
}

/** IEEE 754's 16 bits. As in the firmware, what is too small for a normal number is 0. */
function halfOf(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const [sign, size] = [value < 0 ? 0x8000 : 0, Math.abs(value)];
  const exponent = Math.floor(Math.log2(size));
  if (exponent < -14) return 0;
  if (exponent > 15) return sign | 0x7c00;
  return sign | (((exponent + 15) << 10) + Math.round((size / 2 ** exponent - 1) * 1024));
}

const QUATERNION_SCALE = 511 * Math.SQRT2;

/** The index of the largest of x, y, z and w, then a sign and nine bits for each of the others. */
export function packQuaternion(parts: readonly number[]): number {
  const sizes = parts.map(Math.abs);
  const largest = sizes.indexOf(Math.max(...sizes));
  return parts.reduce((packed, part, index) => {
    if (index === largest) return packed;
    const sign = part < 0 === parts[largest] < 0 ? 0 : 512;
    return packed * 1024 + sign + Math.round(QUATERNION_SCALE * sizes[index]);
  }, largest);
}

export function unpackQuaternion(packed: number): number[] {
  const others = [20, 10, 0].map(
    (shift) =>
      (((packed >>> shift) & 511) / QUATERNION_SCALE) * ((packed >>> shift) & 512 ? -1 : 1),
  );
  const largest = Math.sqrt(Math.max(0, 1 - Math.hypot(...others) ** 2));
  return others.toSpliced(packed >>> 30, 0, largest);
}

export function yawOf([x, y, z, w]: readonly number[]): number {
  return Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z));
}
