// A flight as it goes: a table for a terminal, and a line for anything else.
import { counted, formatList } from "../../../compiler/ir/format.ts";
import { vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import { nameLeg } from "../../fly/notices.ts";
import type { RobotStatus, Status } from "../../fly/status.ts";
import type { Level } from "../../log/format.ts";
import type { Style } from "./style.ts";
import { table } from "./table.ts";
import { printable, wrap } from "./text.ts";

/** The lines of a panel that are not robots'. */
const FRAME = 7;
const LOW_BATTERY = 0.3;
const POOR_LINK = 0.7;

const PHASES: Record<Status["phase"], { words: string; keys: string }> = {
  flying: { words: "flying", keys: "p pause" },
  planning: { words: "planning", keys: "p pause" },
  paused: { words: "paused", keys: "r resume" },
  waiting: { words: "waiting for the operator", keys: "c continue" },
  handler: { words: "cut short, and flying its handler", keys: "" },
  ending: { words: "cut short, and landing", keys: "" },
  stopped: { words: "motors stopped", keys: "" },
};

export function headlineOf({ phase, steps }: Status): string {
  const names = steps.map(
    (leg) => `${nameLeg(leg)}${leg.status === "rehearsed" ? ", guarded" : ""}`,
  );
  const { words } = PHASES[phase];
  return phase === "flying" && names.length > 0
    ? printable(formatList([...new Set(names)], 3))
    : words;
}

export function statusLine(status: Status): string {
  const { time, robots } = status;
  const known = (name: "error" | "battery" | "quality"): number[] =>
    robots.flatMap((robot) => robot[name] ?? []);
  const [errors, batteries, qualities] = [known("error"), known("battery"), known("quality")];
  const active = robots.filter((robot) => robot.status === "active").length;
  return [
    `${time.toFixed(1).padStart(6)} s  ${headlineOf(status)}: ${active} of ${robots.length} active`,
    `height ≤ ${metres(Math.max(...robots.map(({ position }) => position[2])))} m`,
    errors.length > 0 && `error ≤ ${centimetres(Math.max(...errors))}`,
    batteries.length > 0 && `battery ≥ ${percent(Math.min(...batteries))}`,
    qualities.length > 0 && `link ≥ ${percent(Math.min(...qualities))}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** With more robots than lines, those in trouble come first, and then the real ones. */
export function statusPanel(
  { mission }: Plan,
  status: Status,
  { colours, height }: Style & { height: number },
  hasKeys: boolean,
): string[] {
  const { bold, dim, red, yellow } = colours;
  const { time, phase, robots } = status;
  const room = Math.max(1, height - FRAME);
  const rank = ({ status: state, virtual }: RobotStatus): number =>
    state !== "active" ? 0 : virtual ? 2 : 1;
  const order = [...robots.keys()];
  if (robots.length > room) order.sort((a, b) => rank(robots[a]) - rank(robots[b]));
  const rows = order.slice(0, room).map((robot) => {
    const { name, virtual, status: state, position, error, battery, quality } = robots[robot];
    const cell = (
      value: number | undefined,
      format: (value: number) => string,
      isBad: (value: number) => boolean,
    ): string =>
      value === undefined ? dim("-") : isBad(value) ? yellow(format(value)) : format(value);
    return [
      printable(name),
      state === "active" ? state : red(state.toUpperCase()),
      ...position.map(metres),
      cell(error, centimetres, (value) => value > vehicleOf(mission, robot).trackingError),
      cell(battery, percent, (value) => value < LOW_BATTERY),
      virtual ? dim("virtual") : cell(quality, percent, (value) => value < POOR_LINK),
    ];
  });
  const heading = [
    "robot",
    "state",
    " x (m)",
    " y (m)",
    " z (m)",
    "  error",
    "battery",
    "link",
  ].map(dim);
  const headline = phase === "flying" ? bold(headlineOf(status)) : bold(yellow(headlineOf(status)));
  const keys = hasKeys
    ? [
        PHASES[phase].keys,
        !["ending", "stopped"].includes(phase) && "Ctrl-C land",
        "! stop the motors (drones fall)",
      ]
    : ["Ctrl-C land"];
  return [
    "",
    `${bold(printable(mission.name))}  ${time.toFixed(1)} s  ${headline}`,
    ...table([heading, ...rows], "llrrrrrr").split("\n"),
    ...(robots.length > room ? [dim(`  and ${counted(robots.length - room, "more robot")}`)] : []),
    "",
    dim(keys.filter(Boolean).join("   ")),
  ];
}

export function noteLine(level: Level, text: string, { colours, width }: Style): string {
  const paint = { info: colours.dim, warning: colours.yellow, error: colours.red }[level];
  return paint(wrap(`${level}: ${printable(text)}`, width).join("\n"));
}

function metres(value: number): string {
  return (Number(value.toFixed(2)) + 0).toFixed(2);
}

function centimetres(value: number): string {
  return `${(100 * value).toFixed(1)} cm`;
}

function percent(share: number): string {
  return `${Math.round(100 * share)} %`;
}
