import { nearName } from "../../grammar/near-name.ts";
import { UsageError } from "../cli/problem.ts";
import type { Outcome } from "../cli/session.ts";
import { EXPLANATIONS } from "./explanations.ts";
import { type Example, textOf } from "./parse-topic.ts";
import { renderExplanation, renderList } from "./render.ts";

export function listCodes(): Outcome {
  const codes = EXPLANATIONS.map(({ code, severity, topic, summary }) => ({
    code,
    severity,
    topic,
    summary,
  }));
  return { problems: [], summary: (style) => renderList(EXPLANATIONS, style), data: { codes } };
}

/** `typed` may be pasted from a diagnostic, as in `error[narrow-gap]:`. */
export function explain(typed: string): Outcome {
  const wanted = (/\[(.*)\]/.exec(typed)?.[1] ?? typed).trim().toLowerCase().replaceAll("_", "-");
  const explanation = EXPLANATIONS.find(({ code }) => code === wanted);
  if (!explanation) {
    throw new UsageError("bad-usage", `there is no code \`${typed}\``, adviseOn(wanted));
  }
  const { paragraphs, examples, ...heading } = explanation;
  return {
    problems: [],
    summary: (style) => renderExplanation(explanation, style),
    data: {
      ...heading,
      text: paragraphs.join("\n\n"),
      wrong: examples ? exampleAsJson(examples.wrong) : null,
      right: examples ? exampleAsJson(examples.right) : null,
    },
  };
}

function adviseOn(unknown: string): string {
  const codes = EXPLANATIONS.map(({ code }) => code);
  const near = nearName(unknown, codes) ?? codes.find((code) => code.split("-").includes(unknown));
  return near ? `did you mean \`${near}\`?` : "`skein explain` lists the codes";
}

function exampleAsJson({ files, commands }: Example): object {
  return {
    files: Object.fromEntries(files.map(({ name, lines }) => [name, textOf(lines)])),
    commands: commands.map(({ text }) => text),
  };
}
