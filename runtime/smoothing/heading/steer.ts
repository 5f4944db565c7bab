// A unicycle points the way that it goes, and turns on the spot where it stops.
import type { Piece } from "../../../compiler/ir/piece.ts";
import { norm } from "../../geometry/vector.ts";
import { peakRates } from "../../proof/rates.ts";
import { MAX_SLIP } from "../../proof/tolerance.ts";
import {
  type Pose,
  poseAfter,
  positionAt,
  slicePiece,
  stretchPieces,
} from "../../trajectory/pieces.ts";
import { evaluate, hermite } from "../../trajectory/polynomial.ts";
import { courseOn } from "./face.ts";
import { ALIGNED, type Headed, turnOnTheSpot, unwrap, withYaw } from "./turn.ts";

/** Metres a second below which a robot is at rest, or too slow for its course to turn steadily. */
const AT_REST = 1e-8;
const CREEPING = 1e-3;
const SAMPLES = 16;
/** Leaves room for what happens between the samples. */
const SAMPLED_SLIP = MAX_SLIP / 2;
const MOST_HALVINGS = 8;

/** Each run between two stops is slowed as far as its sharpest bend needs. */
export function steer(pose: Pose, path: readonly Piece[], turnRate: number): Headed {
  const headed: Headed = { turn: [], pieces: [] };
  let now = pose;
  for (const run of splitAtStops(path)) {
    const yaw = unwrap(courseOn(run[0], 0) ?? now.yaw, now.yaw);
    const turn = turnOnTheSpot(now, yaw, turnRate);
    if (headed.pieces.length === 0) headed.turn = turn;
    else headed.pieces.push(...turn);

    const fitted: Piece[] = [];
    for (const piece of run) fit(piece, fitted.length > 0 ? poseAfter(fitted).yaw : yaw, 0, fitted);
    const excess = peakRates(fitted).turnRate / turnRate;
    for (const piece of excess > 1 ? stretchPieces(fitted, excess) : fitted) {
      headed.pieces.push(piece);
    }
    now = poseAfter(fitted);
  }
  return headed;
}

function splitAtStops(path: readonly Piece[]): Piece[][] {
  const runs: Piece[][] = [];
  for (const piece of path) {
    if (runs.length === 0 || norm(positionAt(piece, 0, 1)) < AT_REST) runs.push([]);
    runs[runs.length - 1].push(piece);
  }
  return runs;
}

function fit(piece: Piece, yaw: number, halvings: number, fitted: Piece[]): void {
  const { duration } = piece;
  const end = unwrap(courseOn(piece, duration) ?? yaw, yaw);
  const [first, last] = [turningOn(piece, 0), turningOn(piece, duration)];
  const straight = Math.abs(end - yaw) + (Math.abs(first) + Math.abs(last)) * duration < ALIGNED;
  const candidate = straight
    ? withYaw([piece], yaw)[0]
    : { ...piece, yaw: hermite([yaw, first], [end, last], duration) };
  if (halvings === MOST_HALVINGS || grips(candidate)) {
    fitted.push(candidate);
    return;
  }
  fit(slicePiece(piece, 0, duration / 2), yaw, halvings + 1, fitted);
  fit(slicePiece(piece, duration / 2, duration), poseAfter(fitted).yaw, halvings + 1, fitted);
}

function turningOn(piece: Piece, time: number): number {
  const [[vx, vy], [ax, ay]] = [positionAt(piece, time, 1), positionAt(piece, time, 2)];
  const squared = vx * vx + vy * vy;
  return squared > CREEPING * CREEPING ? (vx * ay - vy * ax) / squared : 0;
}

function grips(piece: Piece): boolean {
  for (let sample = 1; sample < SAMPLES; sample++) {
    const time = (piece.duration * sample) / SAMPLES;
    const [vx, vy] = positionAt(piece, time, 1);
    const yaw = evaluate(piece.yaw, time);
    if (Math.abs(vy * Math.cos(yaw) - vx * Math.sin(yaw)) > SAMPLED_SLIP) return false;
  }
  return true;
}
