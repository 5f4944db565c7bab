import { createHash, randomInt } from "node:crypto";
import type { Plan } from "../../../compiler/ir/plan.ts";
import { version } from "../../../package.json";
import type { Credentials } from "../../../runtime/peers/exchange.ts";

/** MAVLink's timestamps count tens of microseconds from here. */
const EPOCH = Date.UTC(2015, 0, 1);

export function credentialsOf({ mission, seed }: Plan, own: number, key: Uint8Array): Credentials {
  // Each computer has its own links, and its own path to the file.
  const text = JSON.stringify([version, seed, mission], (name, value: unknown) =>
    name === "span" || name === "link" ? undefined : value,
  );
  return {
    own,
    key,
    digest: createHash("sha256").update(text).digest("base64").slice(0, 16),
    nonce: randomInt(2 ** 48 - 1),
    timestamp: Math.max(0, 100 * (Date.now() - EPOCH)),
  };
}
