import type { RadioAddress } from "../../../../compiler/ir/link.ts";

/** Where a drone listens, in the dongle's terms. */
export interface Tuning {
  channel: number;
  /** 0 for 250K, 1 for 1M and 2 for 2M. */
  rate: number;
  /** Five bytes, in the order that they are written. */
  address: Uint8Array;
}

export function tuningOf({ channel, rate, address }: RadioAddress): Tuning {
  return {
    channel,
    rate: ["250K", "1M", "2M"].indexOf(rate),
    address: Uint8Array.from(address.match(/../g)!, (pair) => parseInt(pair, 16)),
  };
}
