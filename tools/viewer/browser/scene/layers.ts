import type { Material, Mesh, Object3D } from "three";

/**
 * The order of drawing. What lies on the floor is painted in turn with no depth, and so never
 * flickers. Obstacles come last, as one sheet of glass, through which robots always show.
 */
const LAYERS = [
  "floor",
  "grid",
  "footprint",
  "shadow",
  "robot",
  "trail",
  "depth",
  "glass",
  "edge",
] as const;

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
