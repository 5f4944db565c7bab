import type { Colours, Style } from "../cli/terminal/style.ts";
import { wrap } from "../cli/terminal/text.ts";
import type { Example, Explanation, Line } from "./parse-topic.ts";

/** Prose is wrapped even off a terminal, since it is likely to be read in a pager. */
const WIDEST = 80;

type Paint = (text: string) => string;

export function renderExplanation(explanation: Explanation, { colours, width }: Style): string {
  const { code, severity, summary, paragraphs, examples } = explanation;
  const { bold, green, red, yellow } = colours;
  const paint = severity === "error" ? red : yellow;
  const prose = (text: string): string[] => wrap(text, Math.min(width, WIDEST));
  const parts = [
    [paint(`${severity}[${code}]`), ...prose(summary)].map(bold).join("\n"),
    ...paragraphs.map((paragraph) => prose(paragraph).join("\n")),
  ];
  if (examples) {
    parts.push(
      bold(paint("✗ Wrong")),
      renderExample(examples.wrong, "-", paint, colours),
      bold(green("✓ Right")),
      renderExample(examples.right, "+", green, colours),
    );
  }
  return parts.join("\n\n");
}

/** The mark stands outside the rule, so that it is not taken for part of the file. */
function renderExample(example: Example, mark: string, paint: Paint, { dim }: Colours): string {
  const row = (rule: string, { text, changed }: Line): string =>
    `${changed ? paint(mark) : " "} ${dim(rule)} ${changed ? paint(text) : text}`.trimEnd();
  return [
    ...example.files.map(({ name, lines }) => [
      `  ${dim("┌─")} ${name}`,
      ...lines.map((line) => row("│", line)),
    ]),
    example.commands.map((line) => row("$", line)),
  ]
    .map((rows) => rows.join("\n"))
    .join("\n\n");
}

export function renderList(explanations: readonly Explanation[], style: Style): string {
  const { bold, cyan, red, yellow } = style.colours;
  const column = Math.max(...explanations.map(({ code }) => code.length)) + 4;
  const lines = explanations.flatMap(({ code, severity, topic, summary }, index) => {
    const paint = severity === "error" ? red : yellow;
    const [first, ...rest] = wrap(summary, Math.min(style.width, WIDEST) - column);
    return [
      ...(topic === explanations[index - 1]?.topic ? [] : ["", bold(topic)]),
      `  ${paint(code.padEnd(column - 2))}${first}`,
      ...rest.map((line) => " ".repeat(column) + line),
    ];
  });
  const more = `${cyan("skein explain CODE")} says more, with a wrong and a right example.`;
  return [...lines.slice(1), "", more].join("\n");
}
