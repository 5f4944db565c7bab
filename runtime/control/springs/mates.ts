// What a robot hears of the others in its mesh.
import type { Brief } from "../../executor/brief.ts";
import { TICK } from "../../executor/model.ts";
import type { Message, Perception } from "../../executor/steering.ts";
import { norm, type Position, scale } from "../../geometry/vector.ts";

/** Every robot in a mesh says something under this topic at each tick. */
export const TOPIC = "springs";

/** Seconds of silence after which a robot is taken to have dropped out. */
const SILENCE = 5;
/** Metres. Points nearer than this give no direction. */
const COINCIDENT = 1e-6;

export class Mates {
  private readonly team: ReadonlySet<number>;
  private began: number | undefined;

  constructor({ team }: Brief) {
    this.team = new Set(team);
  }

  /** The robots of the step that still take part, and all the rest. */
  listen(perception: Perception): { mates: Message[]; strangers: Message[] } {
    const { now } = perception;
    const began = (this.began ??= now);
    const [mates, strangers]: Message[][] = [[], []];
    for (const message of perception.neighbours(Infinity)) {
      const { robot, notes, measured } = message;
      // What it said before the step began may be all that has come so far.
      const speaks = TOPIC in notes || measured < began + TICK / 2;
      const takesPart = this.team.has(robot) && speaks && now - measured < SILENCE;
      (takesPart ? mates : strangers).push(message);
    }
    return { mates, strangers };
  }
}

/** The two that are nearest to a point, in the plane. */
export function nearestTwo(mates: readonly Message[], [x, y]: Position): Message[] {
  let [first, second]: (Message | undefined)[] = [];
  let [least, next] = [Infinity, Infinity];
  for (const mate of mates) {
    const square = (mate.pose[0] - x) ** 2 + (mate.pose[1] - y) ** 2;
    if (square < least) [first, second, least, next] = [mate, first, square, least];
    else if (square < next) [second, next] = [mate, square];
  }
  return [first, second].filter((each) => each !== undefined);
}

/** The unit vector along an offset. With no offset it is east, or west if `side` is negative. */
export function directionOf(offset: Position, side = 1): Position {
  const length = norm(offset);
  return length > COINCIDENT ? scale(offset, 1 / length) : [side < 0 ? -1 : 1, 0, 0];
}
