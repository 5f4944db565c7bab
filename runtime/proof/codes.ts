import type { Rule } from "./findings.ts";

/** Every code that the prover gives. */
export const PROOF_CODES = [
  "robots-too-close",
  "in-downwash",
  "obstacle-too-close",
  "out-of-bounds",
  "off-floor",
  "low-flight",
  "speed-limit",
  "climb-limit",
  "descent-limit",
  "acceleration-limit",
  "turn-rate-limit",
  "sideways-slip",
  "battery-limit",
  "duration-limit",
  "missed-deadline",
  "discontinuity",
  "not-at-rest",
  "wrong-start",
  "malformed-plan",
  "undecided",
] as const;

export type ProofCode = (typeof PROOF_CODES)[number];

export const CODE_OF_RULE: Readonly<Record<Rule, ProofCode>> = {
  separation: "robots-too-close",
  downwash: "in-downwash",
  clearance: "obstacle-too-close",
  bounds: "out-of-bounds",
  belowFloor: "off-floor",
  aboveFloor: "off-floor",
  lowFlight: "low-flight",
  speed: "speed-limit",
  stepSpeed: "speed-limit",
  climb: "climb-limit",
  descent: "descent-limit",
  acceleration: "acceleration-limit",
  turnRate: "turn-rate-limit",
  slip: "sideways-slip",
  battery: "battery-limit",
  positionJump: "discontinuity",
  velocityJump: "discontinuity",
  yawJump: "discontinuity",
  startPosition: "wrong-start",
  startHeading: "wrong-start",
  movingStart: "not-at-rest",
  movingEnd: "not-at-rest",
  strayMotion: "malformed-plan",
};
