import { tokenMatcher } from "chevrotain";
import { nearName } from "../near-name.ts";
import { insertion, replacement } from "../problem.ts";
import * as t from "../tokens.ts";
import { A_DECLARATION, type Advice, endsLine, type Scene, show } from "./scene.ts";

const FOREIGN_KEYWORDS = new Map([
  ["const", "let"],
  ["var", "let"],
  ["def", "fn"],
  ["function", "fn"],
  ["func", "fn"],
  ["include", "import"],
  ["use", "import"],
  ["world", "map"],
  ["robot", "vehicle"],
]);

/** The word between two names, by the declaration and what was expected, and what people write for it. */
const JOINTS = new Map([
  ["mission `on`", { word: "on", others: ["in", "at", "for", "over", "using", "with", ":"] }],
  ["vehicle `{`", { word: "from", others: ["extends", "is", "like", "of", ":", "="] }],
  ["formation `of`", { word: "of", others: ["in", "to", ","] }],
]);

export function declarationSlip(scene: Scene): Advice {
  const { context, expected, head, found, next, previous, line } = scene;
  if (context !== "file") return undefined;
  const isUnnamed =
    head.tokenType === t.Mission && previous.tokenType === t.On && scene.index === scene.first + 2;
  if (isUnnamed || (expected === "a name" && previous === head && !tokenMatcher(found, t.Word))) {
    return {
      message: `${show(head)} is followed by a name, which starts with a letter and takes no quotes`,
      hint: `write it as in \`${head.image} my_${head.image === "let" ? "value" : head.image} …\``,
    };
  }
  const joint = JOINTS.get(`${head.image} ${expected}`);
  if (joint && next && tokenMatcher(next, t.Name) && joint.others.includes(found.image)) {
    const range = { start: t.endOf(previous), end: next.startOffset };
    return {
      message: `expected \`${joint.word}\`, but found ${show(found)}`,
      fix: replacement(range, ` ${joint.word} `),
    };
  }
  if (head.tokenType === t.Swarm && expected === "`{`" && next && tokenMatcher(next, t.Name))
    return {
      hint: `the vehicle is a field: \`swarm ${previous.image} { vehicle: ${next.image}, … }\``,
    };
  if (expected === "`=`" && endsLine(found) && [t.Let, t.Param].includes(head.tokenType))
    return { hint: `a \`${head.image}\` needs a value, as in \`${line.trimEnd()} = 1 m\`` };
  if (head.tokenType === t.Fn && previous.image === "return") {
    const fix = replacement({ start: previous.startOffset, end: found.startOffset }, "");
    return {
      message: "a function's result stands alone, with no `return`",
      ...t.rangeOf(previous),
      fix,
    };
  }
  if (head.tokenType === t.Mission && expected === "`on`") {
    return {
      message: "a mission needs a map",
      hint: `write \`mission ${previous.image} on MAP { … }\``,
    };
  }
  if (head.tokenType === t.Import && found !== head && tokenMatcher(found, t.Word)) {
    const path = /^import\s+([^\s"]+?)(?:\.mission)?\s*$/.exec(line);
    const range = { start: found.startOffset, end: head.startOffset + line.trimEnd().length };
    return path ? { fix: replacement(range, `"${path[1]}.mission"`) } : undefined;
  }
  if (expected === "`{`" && next?.tokenType === t.OpenBrace && found.image.length === 1) {
    return { fix: replacement({ start: t.endOf(previous), end: t.endOf(found) }, "") };
  }
  if (
    expected === "`:`" &&
    scene.opener?.tokenType === t.OpenParenthesis &&
    tokenMatcher(previous, t.Name)
  ) {
    return {
      message: `the parameter ${show(previous)} needs a type`,
      hint: `write it as in \`${previous.image}: length\``,
    };
  }
  if (expected === "`=`" && found.tokenType === t.OpenBrace) {
    return { hint: `a ${head.image} is one expression after \`=\`, with no braces` };
  }
  if (expected !== A_DECLARATION) return undefined;
  if (found.tokenType === t.CloseBrace) {
    return { message: "this `}` closes nothing", fix: replacement(t.rangeOf(found), "") };
  }
  if (!tokenMatcher(found, t.Word)) return undefined;
  if (next?.tokenType === t.Equals) {
    return {
      message: "a constant is declared with `let`",
      fix: insertion(found.startOffset, "let "),
    };
  }
  const keywords = t.DECLARATION_KEYWORDS.map(({ name }) => name);
  const meant = FOREIGN_KEYWORDS.get(found.image) ?? nearName(found.image, keywords);
  if (meant)
    return { hint: `did you mean \`${meant}\`?`, fix: replacement(t.rangeOf(found), meant) };
  return { hint: "steps and requirements stand inside `mission NAME on MAP { … }`" };
}
