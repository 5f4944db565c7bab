// A topic is a Markdown page. Under `## CODE` stand a summary, more paragraphs, and `diff` blocks
// named for a file, or `sh` for commands. A line marked `-` is only in the wrong example, and one
// marked `+` only in the right one, so the two differ by the mend and by nothing else.

export interface Line {
  text: string;
  /** The other example does not have it. */
  changed: boolean;
}

export interface Example {
  files: { name: string; lines: Line[] }[];
  /** Run in order, in a folder that holds the files. The last one shows the point. */
  commands: Line[];
}

export interface Explanation {
  code: string;
  severity: "error" | "warning";
  topic: string;
  summary: string;
  paragraphs: string[];
  /** Absent where no input is known that gives the code. */
  examples?: { wrong: Example; right: Example };
}

interface Block {
  name: string;
  lines: string[];
}

const BLOCK = /^```diff (\S+)\n(.*?)\n```$/gms;
const COMMANDS = "sh";
const USUAL_COMMAND = "skein compile main.mission";

export function parseTopic(page: string): Explanation[] {
  const [title, ...entries] = page.replaceAll("\r\n", "\n").split(/^## /m);
  const topic = title.replace(/^# /, "").trim();
  return entries.map((entry) => {
    const blocks = Array.from(entry.matchAll(BLOCK), ([, name, text]) => ({
      name,
      lines: text.split("\n"),
    }));
    const [heading, summary, ...paragraphs] = entry
      .replaceAll(BLOCK, "")
      .trim()
      .split(/\n{2,}/)
      .map((paragraph) => paragraph.replaceAll("\n", " "));
    const [code, note] = heading.split(" ");
    return {
      code,
      severity: note === "(warning)" ? "warning" : "error",
      topic,
      summary,
      paragraphs,
      ...(blocks.length > 0 && {
        examples: { wrong: exampleOf(blocks, "-"), right: exampleOf(blocks, "+") },
      }),
    };
  });
}

export function textOf(lines: readonly Line[]): string {
  return lines.map(({ text }) => `${text}\n`).join("");
}

function exampleOf(blocks: readonly Block[], mark: "-" | "+"): Example {
  const parts = blocks.map(({ name, lines }) => ({
    name,
    lines: lines
      .filter((line) => line.startsWith(mark) || !/^[-+]/.test(line))
      .map((line) => ({ text: line.slice(1), changed: line.startsWith(mark) })),
  }));
  const commands = parts.find(({ name }) => name === COMMANDS)?.lines;
  return {
    files: parts.filter(({ name, lines }) => name !== COMMANDS && lines.length > 0),
    commands: commands ?? [{ text: USUAL_COMMAND, changed: false }],
  };
}
