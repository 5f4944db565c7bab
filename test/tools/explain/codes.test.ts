import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CODES, WARNINGS } from "../../../compiler/codes.ts";
import { FORMAT_CODES } from "../../../compiler/formats/file.ts";
import { PLANNING_CODES } from "../../../runtime/planning/refusal.ts";
import { PROOF_CODES } from "../../../runtime/proof/codes.ts";
import { EXPLANATIONS } from "../../../tools/explain/explanations.ts";

/** No input is known to give these, or they need a second program. Any other code needs examples. */
const PROSE_ALONE = [
  "not-implemented",
  "undecided",
  "collision",
  "robot-failed",
  "aborted",
  "cannot-land",
  "no-flight",
  "log-cut-short",
  "log-damaged",
  "busy-port",
  "firmware-incident",
  "preflight-failed",
  "not-confirmed",
  "arming-failed",
  "tracker-failed",
  "thread-failed",
  "log-failed",
  "motors-stopped",
  "upload-failed",
  "peer-ended",
  "out-of-step",
  "internal-error",
];
const WRITTEN_CODE = /(?:\bcode(?::| =)|(?:Usage|Format|Document)Error\()\s*"([a-z-]+)"/g;

/** The command, `verify` and the simulator keep no list, so their codes are read from the source. */
function codesWrittenIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => [...readFileSync(join(folder, file), "utf8").matchAll(WRITTEN_CODE)])
    .map(([, code]) => code);
}

const codesOf = (explanations) => explanations.map(({ code }) => code);

test("every code is explained once, and nothing else is", () => {
  const listed = [...Object.keys(CODES), ...FORMAT_CODES, ...PROOF_CODES, ...PLANNING_CODES];
  const written = ["grammar", "compiler", "runtime", "tools"].flatMap(codesWrittenIn);
  expect(codesOf(EXPLANATIONS).toSorted()).toEqual([...new Set([...listed, ...written])].sort());
});

test("only the codes that no input gives go without examples", () => {
  expect(codesOf(EXPLANATIONS.filter(({ examples }) => !examples))).toEqual(PROSE_ALONE);
});

test("the compiler's warnings are explained as warnings", () => {
  const own = EXPLANATIONS.filter(({ code, severity }) => code in CODES && severity === "warning");
  expect(new Set(codesOf(own))).toEqual(WARNINGS);
});

test("each explanation has a one-sentence summary, and says more below it", () => {
  for (const { code, summary, paragraphs } of EXPLANATIONS) {
    expect(summary, code).toMatch(/^(?!.*\. ).{10,60}\.$/);
    expect(paragraphs.length, code).toBeGreaterThan(0);
    expect(paragraphs.join(), code).not.toContain("```");
  }
});
