// In this process, since there are tens of thousands of cuts.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { lex } from "../../../grammar/lex.ts";
import { findMissions } from "../../../tools/find-missions.ts";
import { Analysis } from "../../../tools/lsp/analysis.ts";
import { completeAt } from "../../../tools/lsp/completion/complete.ts";
import { hoverAt } from "../../../tools/lsp/hover.ts";
import { signatureAt } from "../../../tools/lsp/signature-help.ts";

test.each(findMissions("missions"))(
  "%s, cut at every token, has completions and hovers",
  (file) => {
    const [path, text] = [resolve(file), readFileSync(file, "utf8")];
    let [offered, hovered] = [0, 0];
    for (const { startOffset, image } of lex(text).tokens) {
      const end = startOffset + image.length;
      const analysis = new Analysis(path, new Map([[path, text.slice(0, end)]]), []);
      offered += completeAt(analysis, end).length;
      hovered += Number(hoverAt(analysis, end) !== undefined);
      signatureAt(analysis, end);
    }
    expect(Math.min(offered, hovered)).toBeGreaterThan(0);
  },
);
