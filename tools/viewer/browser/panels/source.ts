import type { Listing, Place } from "../../replay.ts";
import { box, type Child, element, label } from "../dom.ts";
import type { Player } from "../player.ts";

const KEYWORDS =
  "import|let|param|fn|map|vehicle|from|swarm|formation|target|avoidance|mission|on|require|" +
  "together|sequence|repeat|for|in|of|if|then|else|and|or|not|to|at|all";
/** Enough to colour a line. A word before a colon is a label, whatever it spells. */
const TOKENS = new RegExp(
  String.raw`(?<comment>//.*)|(?<string>"(?:[^"\\]|\\.)*")|(?<number>\b\d+(?:\.\d+)?)|(?<keyword>\b(?:${KEYWORDS})\b(?!:))`,
  "g",
);

/** The mission's text, with the steps under way marked. A click on a step goes to it. */
export function createSource(player: Player): HTMLElement | undefined {
  const { listings, legs, events } = player.replay;
  if (listings.length === 0) return undefined;
  const rows = listings.map(rowsOf);
  const rowsAt = (place?: Place): HTMLElement[] => {
    if (!place) return [];
    const { firstLine } = listings[place.listing];
    return rows[place.listing].slice(place.line - firstLine, place.endLine - firstLine + 1);
  };

  const starts = new Map<HTMLElement, number[]>();
  for (const step of [...legs, ...events]) {
    for (const row of rowsAt(step.place)) {
      const times = starts.get(row) ?? [];
      times.push("start" in step ? step.start : step.time);
      starts.set(row, times);
    }
  }
  for (const [row, times] of starts) {
    row.classList.add("step");
    // In a loop, each click goes to the next time round.
    row.onclick = () => player.seek(times.find((time) => time > player.time + 1e-6) ?? times[0]);
  }

  const node = element(
    "section",
    { className: "source", ariaLabel: "Source", tabIndex: 0 },
    listings.map(({ file }, index) =>
      element("div", { className: "listing" }, [
        element("h2", {}, [label("", file)]),
        ...rows[index],
      ]),
    ),
  );
  let current = new Set<HTMLElement>();
  let recent: HTMLElement[] = [];
  player.onFrame(() => {
    for (const row of recent) row.classList.remove("recent");
    recent = player.events.flatMap(({ place }) => rowsAt(place));
    for (const row of recent) row.classList.add("recent");

    const next = new Set(player.legs.flatMap(({ place }) => rowsAt(place)));
    for (const row of current) if (!next.has(row)) row.ariaCurrent = null;
    const begun = [...next].filter((row) => !current.has(row));
    for (const { place, status } of player.legs) {
      for (const row of rowsAt(place)) row.dataset.status = status;
    }
    for (const row of begun) row.ariaCurrent = "step";
    if (begun.length > 0) reveal(node, [...next], begun[0]);
    current = next;
  });
  return node;
}

function rowsOf({ firstLine, lines }: Listing): HTMLElement[] {
  return lines.map((text, index) => {
    const row = box("line", element("code", {}, colourLine(text)));
    row.dataset.line = String(firstLine + index);
    // What wraps hangs beneath the line's own indent.
    row.style.setProperty("--hang", `${Math.min(text.length - text.trimStart().length + 2, 16)}ch`);
    return row;
  });
}

function colourLine(text: string): Child[] {
  const parts: Child[] = [];
  let done = 0;
  for (const { 0: token, index, groups = {} } of text.matchAll(TOKENS)) {
    const kind = Object.keys(groups).find((name) => groups[name]) ?? "";
    parts.push(text.slice(done, index), label(kind, token));
    done = index + token.length;
  }
  return [...parts, text.slice(done)];
}

/** Brings all the current rows into view, or the newest where they do not fit together. */
function reveal(pane: HTMLElement, rows: HTMLElement[], newest: HTMLElement): void {
  const margin = 2 * newest.offsetHeight;
  const tops = rows.map(({ offsetTop }) => offsetTop).sort((a, b) => a - b);
  const fit = tops[tops.length - 1] - tops[0] + 2 * margin < pane.clientHeight;
  const [first, last] = fit
    ? [tops[0], tops[tops.length - 1]]
    : [newest.offsetTop, newest.offsetTop];
  if (first - margin >= pane.scrollTop && last + margin <= pane.scrollTop + pane.clientHeight)
    return;
  pane.scrollTop = (first + last - pane.clientHeight) / 2;
}
