import { formatLength, formatShare } from "../../../../compiler/ir/format.ts";
import type { Coordination, CoordinationDiagram } from "../../../../compiler/ir/plan.ts";
import type { ReplayLeg } from "../../replay.ts";
import { box, button, chooser, fill, label, optionOf, setText, Surface } from "../dom.ts";
import type { Player } from "../player.ts";
import { COLOURS } from "../theme.ts";
import { countOf, formatClock, toCentimetre } from "../wording.ts";

type CoordinatedLeg = ReplayLeg & { coordination: Coordination };

/** Room for the axes' labels, in pixels. */
const [AXIS, EDGE] = [22, 7];

/** The coordination diagram of a pair, in the leg under way or else the nearest that has one. */
export function createCoordination(player: Player): HTMLElement | undefined {
  const { robots } = player.replay;
  const legs = player.replay.legs.filter((leg): leg is CoordinatedLeg => Boolean(leg.coordination));
  if (legs.length === 0) return undefined;
  const surface = new Surface("diagram");
  Object.assign(surface.canvas, { role: "img", ariaLabel: "Coordination diagram" });
  const pairs = chooser("Pair", [], () => player.redraw());
  const [heading, pruned, progress] = [box(""), box("muted"), box("progress")];
  const key = box(
    "note",
    label("danger", "■"),
    " the two would be too close. The line is their schedule.",
  );
  let shown: CoordinatedLeg[] = [];
  let choices: { leg: CoordinatedLeg; diagram?: CoordinationDiagram }[] = [];
  let described: CoordinatedLeg | undefined;

  player.onFrame(() => {
    const under = legs.filter((leg) => player.legs.includes(leg));
    const current =
      under.length > 0 ? under : [legs.findLast(({ start }) => start <= player.time) ?? legs[0]];
    if (current.length !== shown.length || current.some((leg, index) => leg !== shown[index])) {
      shown = current;
      choices = current.flatMap((leg) => {
        const { diagrams } = leg.coordination;
        return diagrams.length > 0 ? diagrams.map((diagram) => ({ leg, diagram })) : [{ leg }];
      });
      const names = choices.map(({ diagram }) =>
        diagram?.robots.map((robot) => robots[robot].name),
      );
      fill(
        pairs,
        names.map((pair) => optionOf(pair?.join(" and ") ?? "No routes meet")),
      );
    }
    const { leg, diagram } = choices[pairs.selectedIndex];
    if (leg !== described) {
      described = leg;
      const jump = button(formatClock(leg.start), "Go to this leg", () => player.seek(leg.start));
      fill(heading, [`${leg.step} from `, Object.assign(jump, { className: "jump" })]);
      setText(pruned, describeSearch(leg.coordination));
    }
    surface.canvas.hidden = progress.hidden = key.hidden = !diagram;
    if (!diagram) return;
    const point = presentPoint(player, leg, diagram);
    const come = diagram.robots.map(
      (robot, axis) => `${robots[robot].name}: ${formatLength(toCentimetre(point[axis]))}`,
    );
    setText(progress, come.join("\n"));
    drawDiagram(surface, player, diagram, point);
  });
  new ResizeObserver(() => player.redraw()).observe(surface.canvas);
  return box("coordination", pairs, surface.canvas, box("caption", heading, pruned, progress, key));
}

function describeSearch({ combinations, searched }: Coordination): string {
  const pruned = formatShare(combinations > 0 ? 1 - searched / combinations : 0);
  return `${pruned} pruned: searched ${searched.toLocaleString("en")} of ${countOf(combinations, "combination")} of routes`;
}

/** Smoothing changes a route's length a little, so each robot's way is scaled to its route's. */
function presentPoint(
  { tracks, time }: Player,
  { start, end }: ReplayLeg,
  { robots, lengths }: CoordinationDiagram,
): number[] {
  const now = Math.min(Math.max(time, start), end);
  return robots.map((robot, axis) => {
    const whole = tracks.travelled(robot, start, end);
    return whole > 0 ? (lengths[axis] * tracks.travelled(robot, start, now)) / whole : 0;
  });
}

function drawDiagram(
  surface: Surface,
  player: Player,
  diagram: CoordinationDiagram,
  point: number[],
): void {
  surface.clear();
  const { context } = surface;
  const { robots, lengths, path } = diagram;
  const side = surface.width - AXIS - EDGE;
  if (side <= 0) return;
  const bottom = EDGE + side;
  const place = ([across, up]: number[]): number[] => [
    AXIS + (side * across) / (lengths[0] || 1),
    bottom - (side * up) / (lengths[1] || 1),
  ];
  context.fillStyle = COLOURS.back;
  context.fillRect(AXIS, EDGE, side, side);
  drawBlocked(context, diagram, side);
  context.beginPath();
  context.rect(AXIS, EDGE, side, side);
  surface.stroke(COLOURS.bounds, 1);
  surface.line(path.map(place), COLOURS.accent, 2);
  const [x, y] = place(point);
  surface.line(
    [
      [AXIS, y],
      [x, y],
      [x, bottom],
    ],
    COLOURS.muted,
    1,
    [2, 3],
  );
  surface.dot(x, y, 4.5, COLOURS.text);
  surface.stroke(COLOURS.back, 1.5);

  robots.forEach((robot, axis) => {
    context.save();
    context.translate(AXIS, bottom);
    context.rotate((-axis * Math.PI) / 2);
    const offset = axis === 0 ? 12 : -11;
    surface.text(`${player.replay.robots[robot].name} →`, 0, offset, COLOURS.text);
    surface.text(formatLength(lengths[axis]), side, offset, COLOURS.muted, "right");
    context.restore();
  });
}

/** As one path, so that no seams show between the rows. */
function drawBlocked(
  context: CanvasRenderingContext2D,
  { size, runs }: CoordinationDiagram,
  side: number,
): void {
  const [width, height] = [side / size[0], side / size[1]];
  context.beginPath();
  let start = 0;
  runs.forEach((length, run) => {
    const end = start + length;
    for (let cell = start; run % 2 === 1 && cell < end;) {
      const [column, row] = [cell % size[0], Math.floor(cell / size[0])];
      const count = Math.min(end - cell, size[0] - column);
      context.rect(AXIS + column * width, EDGE + side - (row + 1) * height, count * width, height);
      cell += count;
    }
    start = end;
  });
  context.fillStyle = `${COLOURS.danger}99`;
  context.fill();
}
