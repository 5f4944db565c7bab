/**
 * The first protocol version in which every release of the firmware has a feature, from the history
 * of its source. A feature that came between two versions counts from the later.
 */
export const SINCE = {
  manyTrajectories: 8,
  groupParameter: 8,
  linearGoTo: 8,
  spiral: 8,
  fullArmingReply: 8,
  landedTimeout: 8,
  crashRecovery: 8,
  disarmingInFlight: 9,
  uprightYawRate: 9,
  preflightTimeout: 9,
  relativeYaw: 10,
  plannerBits: 10,
  manualSetpoint: 10,
  parameterStatus: 11,
  supervisorPort: 12,
  logPeriodInMilliseconds: 12,
} as const;
