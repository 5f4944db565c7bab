import picocolors from "picocolors";

export type Colours = ReturnType<typeof picocolors.createColors>;

/** How to write to one stream. */
export interface Style {
  colours: Colours;
  /** The terminal's columns. Off a terminal it is infinite, so that scripts get whole lines. */
  width: number;
}

const USUAL_WIDTH = 80;

/** For text that goes to no stream. */
export const PLAIN_STYLE: Style = { colours: picocolors.createColors(false), width: Infinity };

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return Boolean(stream.isTTY) && process.env.TERM !== "dumb";
}

export function styleOf(stream: NodeJS.WriteStream): Style {
  const terminal = isTerminal(stream);
  return {
    colours: picocolors.createColors(terminal && !process.env.NO_COLOR),
    width: terminal ? stream.columns || USUAL_WIDTH : Infinity,
  };
}
