import { EqualStencilFunc, GreaterDepth, type Material, type Mesh, type Object3D } from "three";

/**
 * The order of drawing. What lies on the floor is painted in turn with no depth, and so never
 * flickers. Obstacles come after the robots, as one sheet of glass, and the ghosts of the robots
 * that stand behind it come last.
 */
const LAYERS = [
  "floor",
  "grid",
  "field",
  "footprint",
  "shadow",
  "robot",
  "depth",
  "glass",
  "edge",
  "planned",
  "trail",
  "ghost",
] as const;

/** What the glass leaves in the stencil buffer. */
export const GLASS_MARK = 1;

/** Makes a material show only where it is behind glass. */
export const BEHIND_GLASS = {
  depthFunc: GreaterDepth,
  stencilWrite: true,
  stencilRef: GLASS_MARK,
  stencilFunc: EqualStencilFunc,
};

export function onLayer<Part extends Object3D & Pick<Mesh, "material">>(
  layer: (typeof LAYERS)[number],
  part: Part,
): Part {
  const material = part.material as Material;
  part.renderOrder = LAYERS.indexOf(layer);
  part.frustumCulled = false;
  // three.js draws all that is opaque first, whatever its order.
  material.transparent = true;
  material.depthWrite = layer === "robot" || layer === "depth";
  return part;
}

/** Presses a solid onto the floor. */
export function flatten(solid: Mesh): Mesh {
  solid.scale.z = 1e-6;
  return solid;
}
