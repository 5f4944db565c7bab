import type { ReplayLeg, Table } from "../../replay.ts";
import { box, chooser, fill } from "../dom.ts";
import type { Player } from "../player.ts";
import { formatClock, nameGroup } from "../wording.ts";
import { figuresOf } from "./lists.ts";

/** The metrics of the leg under way, which is the picked robot's if it has one, or of the flight. */
export function createMetrics(player: Player): HTMLElement | undefined {
  const { replay } = player;
  const whole = replay.metrics;
  if (!whole) return undefined;
  const scope = chooser("Metrics of", ["The leg under way", "The whole flight"], () =>
    player.redraw(),
  );
  const [caption, tables] = [box("note"), box("")];
  let shown: Table[] | undefined;
  player.onFrame(() => {
    const leg = scope.selectedIndex === 0 ? currentLeg(player) : undefined;
    if (shown === (leg?.metrics ?? whole)) return;
    shown = leg?.metrics ?? whole;
    const [start, end] = [leg?.start ?? 0, leg?.end ?? replay.duration].map((at) =>
      formatClock(at),
    );
    const subject = leg ? `${leg.step} · ${nameGroup(replay, leg.group)}` : "The whole flight";
    fill(caption, [`${subject} · ${start} to ${end}`]);
    fill(
      tables,
      shown.flatMap((table) => figuresOf(player, table)),
    );
  });
  return box("metrics", scope, caption, tables);
}

function currentLeg(player: Player): ReplayLeg | undefined {
  const own = player.picked === undefined ? undefined : player.legOf(player.picked);
  return own?.metrics ? own : player.legs.find(({ metrics }) => metrics);
}
