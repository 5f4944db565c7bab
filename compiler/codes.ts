import type { FORMAT_CODES } from "./formats/file.ts";

/** Every code that checking can report, with what it means. A code, once released, never changes. */
export const CODES = {
  "syntax-error": "The text does not follow the grammar.",
  "unclosed-bracket": "A `(`, `[` or `{` has no partner.",
  "limit-exceeded": "The mission is beyond one of the language's limits.",
  "misplaced-statement": "A statement or declaration stands where it has no meaning.",

  "unknown-name": "Nothing is declared under this name.",
  "duplicate-name": "Two declarations have the same name.",
  "circular-definition": "A value is defined in terms of itself.",
  "import-cycle": "A file imports itself, directly or through others.",
  "unknown-type": "There is no such type.",
  "unknown-member": "The value has no such member.",
  "unknown-choice": "The word is not one of the choices.",
  "bad-extern": "An `extern` declaration cannot be used.",

  "unknown-unit": "There is no such unit.",
  "missing-unit": "A bare number stands where a quantity is needed.",
  "wrong-unit": "A quantity has the wrong dimension, such as a time for a length.",
  "wrong-type": "A value is of the wrong kind, such as a list for a point.",
  "out-of-range": "A value is too small, too large or not whole.",
  "not-finite": "A calculation has no finite result, as in a division by zero.",
  "index-out-of-range": "An index or a slice reaches outside its list or swarm.",

  "unknown-argument": "A function, step or block has no such parameter, option or field.",
  "missing-argument": "A required argument, option or field is left out.",
  "duplicate-argument": "An argument, option or field is given twice.",
  "extra-argument": "There are more arguments than parameters, or one is out of place.",

  "bad-shape": "A shape has no size, crosses itself, or does not suit its use.",
  "missing-origin": "A place on Earth is used where no map says where (0, 0) is.",
  "missing-ceiling": "Robots take off on a map that has no height.",
  "missing-position": "A formation needs an `at` to say where it stands.",
  "bad-start": "A robot does not start on the floor.",
  "wrong-count": "The number of points, slots or links is not the number of robots.",
  "bad-link": "A link's URI is malformed.",
  "duplicate-link": "Two robots have one link.",
  "formation-too-tight": "Two slots of a formation are closer than its robots may be.",
  "unsought-source": "A source is used as a place, though the robots do not know where it is.",

  "unknown-step": "There is no such step.",
  "no-robots": "A mission or a step has no robots.",
  "robot-in-two-branches": "Two branches of a `together` command the same robot.",
  "not-airborne": "A flying robot is told to move before it has taken off.",
  "already-airborne": "A robot is told to take off while it is in the air.",
  "wrong-vehicle": "A step, a backend or a height does not suit the vehicle.",
  "too-fast": "A speed is beyond the vehicle's limit.",
  "bad-requirement": "A `require` names no known quantity, or compares it the wrong way.",
  "bad-handler": "An `on` names no known event, or repeats another handler.",

  "unknown-parameter": "`--set` names no `param`.",
  "bad-parameter": "The value given by `--set` does not suit its `param`.",
  "unknown-mission": "`--mission` names no mission in the file.",

  "unreadable-file": "A file is missing or cannot be opened.",
  "malformed-file": "A file breaks the rules of its format.",
  "ambiguous-file": "A data file can be read in two ways.",
  "file-too-large": "A file is beyond one of the limits.",
  "bad-load-option": "An option for loading a file is missing, or at odds with the file.",
  "scenario-mismatch": "A scenario does not fit its map.",

  "unused-name": "A name is declared and never used.",
  "ends-airborne": "The mission ends with robots in the air.",
  "unusable-link": "Skein cannot fly a robot over its link.",
  "no-effect": "A step or an obstacle does nothing.",
} as const satisfies Record<string, string> & Record<(typeof FORMAT_CODES)[number], string>;

export type Code = keyof typeof CODES;

/** The codes that do not stop a mission from compiling. */
export const WARNINGS: ReadonlySet<Code> = new Set([
  "unused-name",
  "ends-airborne",
  "unusable-link",
  "no-effect",
]);
