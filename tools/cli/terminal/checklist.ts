import type { Plan } from "../../../compiler/ir/plan.ts";
import type { Finding } from "../../fly/finding.ts";
import type { Style } from "./style.ts";
import { table } from "./table.ts";
import { printable, widthOf, wrap } from "./text.ts";

/** The columns that an indent, a mark and the gaps take. */
const FRAME = 9;
/** Stands by the checks that are no one robot's. */
const WHOLE = "flight";
const NARROWEST_DETAIL = 20;

/** Every check, robot by robot. */
export function checklist(
  { robots }: Plan,
  checks: readonly Finding[],
  style: Style,
  title = "Preflight",
): string {
  const { bold, green, red } = style.colours;
  const owners = [...robots.map(({ name }) => name), undefined];
  const widest = (texts: string[]): number => Math.max(...texts.map(widthOf));
  const used =
    widest(checks.map(({ robot = WHOLE }) => robot)) + widest(checks.map(({ name }) => name));
  const room = Math.max(NARROWEST_DETAIL, style.width - used - FRAME);
  const rows = owners.flatMap((owner) =>
    checks
      .filter(({ robot }) => robot === owner)
      .flatMap(({ name, passed, detail }, index) => {
        const [first, ...rest] = wrap(printable(detail), room).map((line) =>
          passed ? line : red(line),
        );
        // Off a terminal each line stands by itself, for grep.
        const label = index === 0 || style.width === Infinity ? printable(owner ?? WHOLE) : "";
        const mark = passed ? green("✓") : red("✗");
        return [[label, mark, name, first], ...rest.map((line) => ["", "", "", line])];
      }),
  );
  return `${bold(title)}\n${table(rows, "llll")}`;
}

/** A line for each real robot, while its checks are under way. */
export function checksSoFar(
  { mission }: Plan,
  checks: readonly Finding[],
  { colours }: Style,
): string[] {
  const rows = mission.robots
    .filter(({ link }) => link)
    .map((robot) => {
      const done = checks
        .filter((check) => check.robot === robot.name)
        .map(({ name, passed }) => (passed ? colours.green(name) : colours.red(`✗ ${name}`)));
      return [printable(robot.name), done.join(" ") || colours.dim("connecting")];
    });
  return [
    `${colours.bold("Preflight")}…`,
    ...(rows.length > 0 ? table(rows, "ll").split("\n") : []),
  ];
}

export function noticeList(notices: readonly string[], { colours, width }: Style): string {
  const lines = notices.flatMap((notice) =>
    wrap(printable(notice), width - 4).map((line, index) => `  ${index === 0 ? "•" : " "} ${line}`),
  );
  return [colours.bold("Before you fly"), ...lines].join("\n");
}
