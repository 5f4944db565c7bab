import { formatLength, formatPoint } from "../../../../compiler/ir/format.ts";
import { POSE_SIZE } from "../../../../runtime/executor/trace.ts";
import { SPELL_KINDS } from "../../spells.ts";
import { element, setText } from "../dom.ts";
import type { Player } from "../player.ts";
import { describeStatus, toCentimetre } from "../wording.ts";

/** Speed is taken over this many seconds to either side of now. */
const SPEED_WINDOW = 0.1;

/** The state of the picked robot. */
export function createRobotCard(player: Player): HTMLElement {
  const shown = Object.entries(READINGS).filter(
    ([name]) => name !== "State" || player.allSpells.length > 0,
  );
  const readings = shown.map(([name, read]) => ({
    term: element("dt", {}, [name]),
    value: element("dd", { ariaLabel: name }),
    read,
  }));
  const rows = readings.flatMap(({ term, value }) => [term, value]);
  const node = element("dl", { className: "card" }, rows);
  player.onFrame(() => {
    const robot = player.picked;
    node.hidden = robot === undefined;
    if (robot !== undefined)
      for (const { value, read } of readings) setText(value, read(player, robot));
  });
  return node;
}

const READINGS: Record<string, (player: Player, robot: number) => string> = {
  Vehicle({ replay }, robot) {
    const { vehicle, radius, virtual } = replay.robots[robot];
    return `${virtual ? "virtual " : ""}${vehicle}, radius ${formatLength(radius)}`;
  },
  Step(player, robot) {
    const leg = player.legOf(robot);
    return leg ? `${leg.step}, ${describeStatus(leg)}` : "none";
  },
  Position({ poses, replay: { offset } }, robot) {
    const [x, y, z] = poses.subarray(robot * POSE_SIZE);
    return formatPoint([toCentimetre(x + offset[0]), toCentimetre(y + offset[1]), toCentimetre(z)]);
  },
  Heading({ poses }, robot) {
    const degrees = Math.round((poses[robot * POSE_SIZE + 3] * 180) / Math.PI);
    return `${((degrees % 360) + 360) % 360}° from east`;
  },
  Speed(player, robot) {
    if (player.isUnheard(robot)) return "not known";
    const { tracks, time, replay } = player;
    const start = Math.max(0, time - SPEED_WINDOW);
    const end = Math.min(replay.duration, time + SPEED_WINDOW);
    return `${(end > start ? tracks.travelled(robot, start, end) / (end - start) : 0).toFixed(2)} m/s`;
  },
  State({ spells }, robot) {
    const spell = spells.findLast(({ robots }) => robots.includes(robot));
    return spell ? SPELL_KINDS[spell.kind].state : "free";
  },
  Nearest(player, robot) {
    if (player.isUnheard(robot)) return "not known";
    let [nearest, least] = ["none", Infinity];
    player.replay.robots.forEach(({ name }, other) => {
      const distance = other === robot ? Infinity : player.distanceBetween(robot, other);
      if (distance < least && !player.isUnheard(other)) [nearest, least] = [name, distance];
    });
    return least < Infinity ? `${nearest}, ${formatLength(least)}` : nearest;
  },
};
