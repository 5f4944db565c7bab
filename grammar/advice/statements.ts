import { tokenMatcher } from "chevrotain";
import { nearName } from "../near-name.ts";
import { replacement } from "../problem.ts";
import * as t from "../tokens.ts";
import { isUnitName } from "../units.ts";
import { A_VERB, adjoins, type Advice, type Scene, within } from "./scene.ts";

const STATEMENT_KEYWORDS = ["together", "sequence", "repeat", "require"];

const FOREIGN_KEYWORDS = new Map([
  ["parallel", "together"],
  ["when", "on"],
]);

const FORMS = new Map([
  ["together", "together { … }"],
  ["sequence", "sequence { … }"],
  ["repeat", "repeat 3 { … }"],
  ["for", "for i in 0..3 { … }"],
  ["on", "on battery < 20 % { … }"],
]);

export function statementSlip(scene: Scene): Advice {
  const { context, expected, head, found, next, line } = scene;
  if (context !== "statements") return undefined;
  const takeOff = /\btake[ -]off\b/.exec(line);
  if (takeOff) {
    const range = within(scene, takeOff.index, takeOff[0].length);
    return { message: "`takeoff` is one word", ...range, fix: replacement(range, "takeoff") };
  }
  if (head.tokenType === t.If || head.image === "while") {
    return {
      message: `a mission has no \`${head.image}\` statement`,
      hint: "use `repeat` or `for` to loop, and `if c then a else b` to choose a value",
      ...t.rangeOf(head),
    };
  }
  const meant = FOREIGN_KEYWORDS.get(head.image) ?? nearName(head.image, STATEMENT_KEYWORDS);
  if (
    meant &&
    head.tokenType === t.Identifier &&
    (meant !== "on" || (!scene.opener && /^\w+ +(battery|link)/.test(line)))
  ) {
    const range = t.rangeOf(head);
    return {
      message: `there is no \`${head.image}\` statement`,
      hint: `did you mean \`${meant}\`?`,
      ...range,
      fix: replacement(range, meant),
    };
  }
  const form = FORMS.get(head.image);
  const isInHeading =
    !scene.opener &&
    (expected.startsWith("`") || expected === "a name" || found.tokenType === t.OpenBrace);
  if (form && isInHeading && found.tokenType !== t.Comma)
    return { hint: `write it as in \`${form}\`` };
  if (expected === A_VERB) {
    const hint = "a step names its robots, then what they do: `all hold 2 s`";
    if (found.tokenType === t.Dot || found.tokenType === t.Colon) {
      return { hint, fix: replacement(t.rangeOf(found), next && adjoins(found, next) ? " " : "") };
    }
    if (found.tokenType === t.Comma || found.tokenType === t.And)
      return {
        hint: "a step has one subject: use `all`, a `together` block, or a name for a list, as in `let both = [a, b]`",
      };
    if (found.tokenType === t.Equals)
      return { hint: "a constant is declared with `let`, and never changes" };
    if (
      found.tokenType === t.NumberLiteral &&
      next &&
      tokenMatcher(next, t.Name) &&
      !isUnitName(next.image)
    ) {
      const range = { start: t.endOf(scene.previous), end: t.endOf(found) };
      return {
        hint: "an index stands in square brackets",
        fix: replacement(range, `[${found.image}]`),
      };
    }
    return { hint };
  }
  return undefined;
}
