import type { Plan } from "../../../compiler/ir/plan.ts";
import type { CrazyflieLink } from "./link/radio.ts";
import {
  POSE_RATE,
  SETPOINT_RATE,
  STATE_RATE,
  STATUS_RATE,
  STREAMED_STATE_RATE,
} from "./onboard/radio-load.ts";

/** Packets a second, to and from one drone. */
export interface Rates {
  setpoints: number;
  fixes: number;
  motion: number;
  status: number;
}

const AMPLE: Rates = { setpoints: 50, fixes: 50, motion: 20, status: 5 };
/** Of a dongle's 500 packets a second, those that setpoints and fixes may take at the ample rates. */
const ROOM = 400;

/** What the compiler's check of the radio assumed, or more where the link has room for it. */
export function ratesOf(plan: Plan, { radio }: CrazyflieLink, mocap: boolean): Rates {
  if ((radio?.sharers ?? 0) * (AMPLE.setpoints + (mocap ? AMPLE.fixes : 0)) <= ROOM) return AMPLE;
  const reacts = plan.legs.some(({ status }) => status === "rehearsed");
  const motion = reacts ? STREAMED_STATE_RATE : STATE_RATE;
  return { setpoints: SETPOINT_RATE, fixes: POSE_RATE, motion, status: STATUS_RATE };
}
