// The key of a mission: it signs what its processes say to each other, and to EyeBots.
import { createHash, createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import { FormatError } from "../../compiler/formats/file.ts";
import { parseTextFile } from "../../compiler/formats/text.ts";
import type { Seal } from "../../runtime/drivers/eyebot/protocol.ts";
import { UsageError } from "../cli/problem.ts";
import { readFromDisk } from "../read-from-disk.ts";

/** A shorter passphrase could be guessed from a single recorded message. */
const [SHORTEST, MOST_BYTES] = [16, 4096];

/** From a file, or else from the environment. It is never an argument, which others could see. */
export function readPassphrase(file: string | undefined): string | undefined {
  if (file === undefined) return process.env.SKEIN_KEY?.trim() || undefined;
  try {
    return parseTextFile(file, readFromDisk, MOST_BYTES, (text) => text.trim());
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new UsageError(error.code, `cannot read the key in \`${file}\`: ${error.message}`);
  }
}

/** Its SHA-256, as ground stations make a signing key. `purpose` completes "a key is needed to". */
export function keyOf(passphrase: string | undefined, purpose: string): Uint8Array {
  if (passphrase !== undefined && passphrase.length >= SHORTEST) {
    return createHash("sha256").update(passphrase).digest();
  }
  throw new UsageError(
    "bad-usage",
    passphrase === undefined
      ? `a key is needed to ${purpose}`
      : `the key must have at least ${SHORTEST} characters`,
    "make one with `openssl rand -hex 32`, and put it in the variable SKEIN_KEY or in the file that `--key-file` names",
  );
}

export function sealOf(passphrase: string | undefined): Seal {
  const key = keyOf(passphrase, "drive an EyeBot");
  const sign = (text: string): string =>
    createHmac("sha256", key).update(text).digest("hex").slice(0, 32);
  return {
    sign,
    matches(text, signature) {
      const [due, given] = [Buffer.from(sign(text)), Buffer.from(signature)];
      return due.length === given.length && timingSafeEqual(due, given);
    },
    draw: () => randomBytes(8).toString("hex"),
  };
}
