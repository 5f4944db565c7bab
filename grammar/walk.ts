import type { Node, Range, SourceFile } from "./tree.ts";

/** The nodes directly within a node, in source order. Comments are not among them. */
export function childrenOf(node: Node): Node[] {
  if (node.kind === "file") return node.declarations;
  return Object.values(node)
    .flat()
    .filter(isNode)
    .toSorted((first, second) => first.start - second.start);
}

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "kind" in value;
}

/** Visits a node and all within it, parents first. */
export function walk(node: Node, visit: (node: Node) => void): void {
  visit(node);
  for (const child of childrenOf(node)) walk(child, visit);
}

/** The text of the `///` lines directly above a declaration or a parameter. */
export function documentationOf({ comments }: SourceFile, text: string, node: Range): string {
  const lines: string[] = [];
  let start = node.start;
  for (let index = comments.findLastIndex(({ end }) => end <= start); index >= 0; index--) {
    const comment = comments[index];
    const isDirectlyAbove = /^(?:\r\n?|\n)[ \t]*$/.test(text.slice(comment.end, start));
    const isAlone = /(?:^|[\r\n])[ \t]*$/.test(
      text.slice(Math.max(0, comment.start - 100), comment.start),
    );
    if (!comment.text.startsWith("///") || !isDirectlyAbove || !isAlone) break;
    lines.unshift(comment.text.replace(/^\/\/\/ ?/, "").trimEnd());
    start = comment.start;
  }
  return lines.join("\n");
}
