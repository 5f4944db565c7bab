/** PX4's flight modes, each as its main mode and its sub-mode. */
export const MODES = {
  manual: [1, 0],
  altitude: [2, 0],
  position: [3, 0],
  takeoff: [4, 2],
  hold: [4, 3],
  mission: [4, 4],
  return: [4, 5],
  land: [4, 6],
  acro: [5, 0],
  offboard: [6, 0],
  stabilized: [7, 0],
  terminate: [10, 0],
} as const;

export type Mode = keyof typeof MODES;

const AUTOMATIC = 4;

export function customModeOf(mode: Mode): number {
  const [main, sub] = MODES[mode];
  return (main << 16) | (sub << 24);
}

/** Of a heartbeat's `customMode`. */
export function modeOf(customMode: number): Mode | undefined {
  return (Object.keys(MODES) as Mode[]).find((mode) => customModeOf(mode) === customMode);
}

export function isAutomatic(mode: Mode): boolean {
  return MODES[mode][0] === AUTOMATIC;
}

export function isFlownByHand(mode: Mode): boolean {
  return !isAutomatic(mode) && mode !== "offboard" && mode !== "terminate";
}
