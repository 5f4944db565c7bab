// What every robot of a search works out alike from its brief.
import { argumentOf } from "../../compiler/ir/value.ts";
import { flies, keepOutExtent } from "../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Brief } from "../executor/brief.ts";
import { centroid, type Position, subtract } from "../geometry/vector.ts";
import { matchSlots } from "../planning/travel/assign.ts";

export interface Layout {
  /** 2 on the level, and 3 in space. */
  axes: number;
  /** Twice the room between two robots side by side. Every other size follows from it. */
  span: number;
  /** By place in the team, about their centroid. */
  slots: Position[];
  /** By place in the team: the height that each keeps on the level. */
  heights: number[];
}

/** The most robots that make a ring unasked. A larger one would not fit many rooms. */
const MOST_IN_RING = 12;
/** Between neighbours in that ring, in spans. */
const SPACING = 1.25;
/** The share of its speed limit at which a robot climbs. The rest is for keeping its place. */
const PACE = 0.8;

const layouts = new WeakMap<Brief["starts"], Layout>();

export function searches({ verb }: Brief): boolean {
  return verb === "seek";
}

export function paceOf({ options, body }: Brief): number {
  return argumentOf(options, "pace", "quantity") ?? PACE * body.limits.speed;
}

export function layoutOf(brief: Brief): Layout {
  if (!layouts.has(brief.starts)) layouts.set(brief.starts, layOut(brief));
  return layouts.get(brief.starts)!;
}

function layOut({ options, team, starts, fleet }: Brief): Layout {
  const flying = team.map((robot) => flies(fleet.vehicleOf(robot)));
  const axes = flying.includes(true) && !argumentOf(options, "level", "boolean") ? 3 : 2;
  const span = 2 * Math.max(...team.map((each) => keepOutExtent(fleet.keepOut(each, each))[0]));
  const given = argumentOf(options, "formation", "formation")?.offsets;
  const shape =
    given?.map(([x, y, z = 0]): Position => [x, y, z]) ??
    (team.length > MOST_IN_RING ? starts : ring(team.length, SPACING * span, axes));
  const inOrder = shape === starts || argumentOf(options, "assign", "choice") === "order";
  const middle = centroid(shape);
  const slots = (inOrder ? [...team.keys()] : matchSlots(starts, shape as Vector3[], 1)).map(
    (slot) => subtract(shape[slot], middle),
  );

  const fliers = starts.filter((_, place) => flying[place]);
  const isFlat = slots.every(([, , z]) => Math.abs(z) < 1e-9);
  const heights = starts.map(([, , z], place) =>
    isFlat || shape === starts || !flying[place] ? z : centroid(fliers)[2] + slots[place][2],
  );
  return { axes, span, slots, heights };
}

/** In space, every other robot is higher, so that four or more are not in one plane. */
function ring(count: number, spacing: number, axes: number): Vector3[] {
  const radius = count > 1 ? spacing / 2 / Math.sin(Math.PI / count) : 0;
  return Array.from({ length: count }, (_, slot) => {
    const bearing = (2 * Math.PI * slot) / count;
    const height = axes === 3 ? ((slot % 2) * spacing) / 2 : 0;
    return [radius * Math.cos(bearing), radius * Math.sin(bearing), height];
  });
}
