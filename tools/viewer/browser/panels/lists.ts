import { formatList, formatShare, formatTime } from "../../../../compiler/ir/format.ts";
import type { Moment, Table } from "../../replay.ts";
import { box, button, type Child, element, label } from "../dom.ts";
import type { Player } from "../player.ts";
import { STATUS_TONES } from "../theme.ts";
import { countOf, describeStatus, formatClock, nameGroup } from "../wording.ts";

const MOST_LEGS = 500;

export function createFigures(player: Player): HTMLElement {
  return box("", ...player.replay.tables.flatMap((table) => figuresOf(player, table)));
}

export function figuresOf(player: Player, { title, columns, rows, note }: Table): Child[] {
  const isTimed = rows.some(({ moment }) => moment);
  const body = rows.map(({ label: name, cells, moment, breach }) =>
    element("tr", { className: breach ? "danger" : "" }, [
      element("th", { scope: "row" }, [name]),
      ...cellsOf(isTimed ? [...cells, moment && jumpTo(player, moment)] : cells),
    ]),
  );
  return [
    tableOf([title, ...columns, ...(isTimed ? ["At"] : [])], body),
    note && box("note", note),
  ];
}

export function createLegs(player: Player): HTMLElement | undefined {
  const { replay } = player;
  if (replay.legs.length === 0) return undefined;
  const listed = replay.legs.slice(0, MOST_LEGS);
  const rows = listed.map((leg) => {
    const { step, group, method, coverage, status, start, end } = leg;
    const covers = coverage === undefined ? undefined : `covers ${formatShare(coverage)}`;
    const facts = [nameGroup(replay, group), method, covers].filter(Boolean).join(" · ");
    return element("tr", {}, [
      element("th", { scope: "row" }, [step, " ", label("muted", facts)]),
      ...cellsOf([
        label(STATUS_TONES[status], describeStatus(leg)),
        formatTime(Number((end - start).toFixed(1))),
        jumpTo(player, { time: start, robots: [] }),
      ]),
    ]);
  });
  player.onFrame(() => {
    const current = new Set(player.legs);
    rows.forEach((row, index) => row.classList.toggle("current", current.has(listed[index])));
  });
  const unlisted = replay.legs.length - listed.length;
  return box(
    "",
    tableOf(["Step", "Status", "Takes", "From"], rows),
    unlisted > 0 && box("note", `The timeline shows ${countOf(unlisted, "more leg")}.`),
  );
}

export function createFindings(player: Player): HTMLElement | undefined {
  const { findings, errors } = player.replay;
  if (findings.length === 0) return undefined;
  const items = findings.map(({ code, severity, message, hint, moment }) =>
    box(
      "finding",
      label(severity === "error" ? "danger" : "caution", `${severity}: ${code}`),
      moment && jumpTo(player, moment),
      element("p", {}, markCode(message)),
      hint && element("p", { className: "muted" }, markCode(hint)),
    ),
  );
  const unlisted = errors - findings.length;
  return box(
    "",
    ...items,
    unlisted > 0 && box("note", `${countOf(unlisted, "more error")} not listed.`),
  );
}

/** Messages quote code in backticks. */
function markCode(text: string): Child[] {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? element("code", {}, [part]) : part));
}

function jumpTo(player: Player, moment: Moment): HTMLElement {
  const names = moment.robots.map((robot) => player.replay.robots[robot].name);
  const title = names.length > 0 ? `Show ${formatList(names)} at this time` : "Go to this time";
  const jump = button(formatClock(moment.time), title, () => player.show(moment));
  return Object.assign(jump, { className: "jump" });
}

function cellsOf(contents: Child[]): HTMLElement[] {
  return contents.map((content) => element("td", {}, [content]));
}

function tableOf(headings: string[], rows: HTMLElement[]): HTMLElement {
  const heads = headings.map((text) => element("th", { scope: "col" }, [text]));
  return element("table", {}, [
    element("thead", {}, [element("tr", {}, heads)]),
    element("tbody", {}, rows),
  ]);
}
