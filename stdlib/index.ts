import avoidance from "./avoidance.mission";
import backends from "./backends.mission";
import blocks from "./blocks.mission";
import colours from "./colours.mission";
import controls from "./controls.mission";
import files from "./files.mission";
import formations from "./formations.mission";
import hardware from "./hardware.mission";
import mathematics from "./mathematics.mission";
import shapes from "./shapes.mission";
import steps from "./steps.mission";
import vehicles from "./vehicles.mission";

const TEXTS = {
  blocks,
  steps,
  backends,
  controls,
  avoidance,
  vehicles,
  hardware,
  formations,
  shapes,
  files,
  colours,
  mathematics,
};

/** The standard library's sources, in the order in which a reference would list them. */
export const STDLIB = Object.entries(TEXTS).map(([name, text]) => ({
  file: `stdlib/${name}.mission`,
  text,
}));
