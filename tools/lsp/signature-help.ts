import type { SignatureHelp } from "vscode-languageserver";
import type { Analysis } from "./analysis.ts";
import { ownerOf, slotOf } from "./completion/expectation.ts";
import { readSituation } from "./completion/situation.ts";
import { describeDeclared, describeSlot } from "./describe.ts";
import { parametersOf } from "./slots.ts";

/** Of the innermost call, or else of the step whose object is being written. */
export function signatureAt(analysis: Analysis, offset: number): SignatureHelp | undefined {
  const { module } = analysis;
  const frame =
    module &&
    readSituation(module, offset).frames.findLast(
      ({ kind }) => kind !== "group" && kind !== "index",
    );
  const owner = frame && frame.kind !== "fields" && ownerOf(analysis, frame);
  const slots = owner ? parametersOf(analysis, owner) : [];
  if (!owner || slots.length === 0) return undefined;

  const [open, close] = frame.kind === "call" ? "()" : [" ", ""];
  let label = owner.declaration.name.text + open;
  const parameters = slots.map(describeSlot).map(({ heading, documentation }, at) => {
    label += (at > 0 ? ", " : "") + heading;
    const place: [number, number] = [label.length - heading.length, label.length];
    return { label: place, documentation: { kind: "markdown" as const, value: documentation } };
  });
  const documentation = {
    kind: "markdown" as const,
    value: describeDeclared(analysis, owner).documentation,
  };
  const active = slots.findIndex(({ node }) => node === slotOf(analysis, frame)?.node);
  return {
    signatures: [{ label: label + close, documentation, parameters }],
    activeSignature: 0,
    activeParameter: active < 0 ? slots.length : active,
  };
}
