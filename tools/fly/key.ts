import { UsageError } from "../cli/problem.ts";

/** A shorter one could be guessed from a single recorded message. */
const SHORTEST = 16;

/** `purpose` completes "a key is needed to". */
export function demandKey(key: string | undefined, purpose: string): string {
  if (key !== undefined && key.length >= SHORTEST) return key;
  throw new UsageError(
    "bad-usage",
    key === undefined
      ? `a key is needed to ${purpose}`
      : `the key must have at least ${SHORTEST} characters`,
    "make one with `openssl rand -hex 32`, and put it in the variable SKEIN_KEY or in the file that `--key-file` names",
  );
}
