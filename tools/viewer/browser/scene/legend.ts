import { SPELL_KINDS } from "../../spells.ts";
import { box, label, setText } from "../dom.ts";
import type { Player } from "../player.ts";
import type { Settings } from "./stage.ts";

/** Names what this flight's view has that needs a name. */
export function createLegend(player: Player, settings: Settings): HTMLElement {
  const { obstacles, areas, planned } = player.replay;
  const kinds = new Set(player.allSpells.map(({ kind }) => kind));
  const [paths, field] = [label("muted dashes", "planned"), label("field")];
  player.onFrame(() => {
    paths.hidden = !planned || !settings.planned;
    field.hidden = !settings.field;
    const subject = player.fieldNow();
    const name = subject && player.replay.robots[subject.robot].name;
    setText(field, name ? `potential that repels ${name}` : "no potential field on this leg");
  });
  return box(
    "legend",
    field,
    paths,
    ...SPELL_KINDS.map(
      ({ state, tone }, kind) => kinds.has(kind) && label(`${tone} outline`, state),
    ),
    areas.length > 0 && label("safe", "to survey"),
    obstacles.some(({ velocity, hidden }) => velocity && !hidden) && label("moving", "moving"),
    obstacles.some(({ hidden }) => hidden) && label("unmapped ghost", "hidden from the planner"),
    obstacles.some(({ sensed }) => sensed !== undefined) && label("unmapped", "hidden, and sensed"),
    obstacles.some(({ coarsened }) => coarsened) &&
      label("muted", "drawn with larger cells than the map's"),
  );
}
