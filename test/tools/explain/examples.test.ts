import { describe, expect, test } from "vitest";
import { EXPLANATIONS } from "../../../tools/explain/explanations.ts";
import { textOf } from "../../../tools/explain/parse-topic.ts";
import { enterFolder, save, type } from "../../support/terminal.ts";

/** The outcome of an example's last command. Those before it must pass. */
async function runExample({ files, commands }) {
  enterFolder();
  for (const { name, lines } of files) save(name, textOf(lines));
  for (const { text } of commands.slice(0, -1)) expect((await type(text)).found).toEqual([]);
  return type(commands.at(-1).text);
}

/** Of the examples that compile nothing. */
const OUTCOMES = { "project-exists": /^✓ started/, unformatted: / 0 to format/ };

describe.each(EXPLANATIONS.filter(({ examples }) => examples))("$code", (explanation) => {
  const { code, severity, examples } = explanation;

  test("the wrong example gives this code and nothing else", async () => {
    const { found, screen } = await runExample(examples.wrong);
    expect(found, screen).toEqual([`${severity}[${code}]`]);
  });

  test("the right example is proven with no diagnostics", async () => {
    const { found, screen } = await runExample(examples.right);
    expect(found, screen).toEqual([]);
    expect(screen).toMatch(OUTCOMES[code] ?? /^✓ .*proven/);
  });
});
