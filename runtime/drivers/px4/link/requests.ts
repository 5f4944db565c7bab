// Commands and parameters. Each is repeated until it is answered, and fails with a `RobotFault`.
import type { Message } from "../../../mavlink/messages.ts";
import { RobotFault } from "../../checklist.ts";
import { customModeOf, type Mode, MODES } from "../protocol/modes.ts";
import { ARMED, COMMAND, RESULT } from "../protocol/numbers.ts";
import type { Session } from "./session.ts";

/** Seconds: by which PX4's words may trail a refusal, and in which a heartbeat must show a change. */
const [EXPLANATION, CONFIRMATION] = [1.2, 6];
const RESULTS = ["accepted", "rejected for now", "denied", "unsupported", "failed"];

export type Parameter = Pick<Message<"PARAM_VALUE">, "paramId" | "paramValue" | "paramType">;

/** Gives the result, or nothing if it is never answered. */
export function command(
  session: Session,
  id: number,
  values: readonly number[],
  tries?: number,
): Promise<number | undefined> {
  const given = Object.fromEntries(values.map((value, at) => [`param${at + 1}`, value]));
  return session.ask(
    (confirmation) => ({ kind: "COMMAND_LONG", command: id, confirmation, ...given }),
    (message) =>
      message.kind === "COMMAND_ACK" &&
      message.command === id &&
      message.result !== RESULT.inProgress &&
      message.result,
    tries,
  );
}

/** `deed` completes "it refuses to". */
export async function demand(
  session: Session,
  deed: string,
  id: number,
  values: readonly number[],
): Promise<void> {
  const asked = session.clock.now();
  const result = await command(session, id, values);
  if (result === RESULT.accepted) return;
  if (result === undefined) throw new RobotFault(`it does not answer when told to ${deed}`);
  await session.until(() => false, EXPLANATION);
  const verdict = RESULTS[result] ?? `result ${result}`;
  throw new RobotFault(`it refuses to ${deed} (${verdict})${session.words.quote(asked)}`);
}

export function isArmed({ latest }: Session): boolean {
  return ((latest.HEARTBEAT?.baseMode ?? 0) & ARMED) !== 0;
}

export function chooseMode(session: Session, mode: Mode): Promise<void> {
  const isIn = (): boolean => session.latest.HEARTBEAT?.customMode === customModeOf(mode);
  return change(session, `enter ${mode} mode`, COMMAND.setMode, [1, ...MODES[mode]], isIn);
}

export function setArmed(session: Session, wanted: boolean): Promise<void> {
  const isSo = (): boolean => isArmed(session) === wanted;
  return change(session, wanted ? "arm" : "disarm", COMMAND.arm, [Number(wanted)], isSo);
}

/** An accepted command proves little. The heartbeat must bear it out. */
async function change(
  session: Session,
  deed: string,
  id: number,
  values: readonly number[],
  isDone: () => boolean,
): Promise<void> {
  const asked = session.clock.now();
  await demand(session, deed, id, values);
  if (await session.until((message) => message?.kind === "HEARTBEAT" && isDone(), CONFIRMATION))
    return;
  throw new RobotFault(
    `it agrees to ${deed}, but its heartbeat does not show it${session.words.quote(asked)}`,
  );
}

/** A name that the vehicle lacks gets silence, as on a dead link. */
export function findParameter(session: Session, paramId: string): Promise<Parameter | undefined> {
  return session.ask(
    () => ({ kind: "PARAM_REQUEST_READ", paramId, paramIndex: -1 }),
    (message) => message.kind === "PARAM_VALUE" && message.paramId === paramId && message,
  );
}

export async function readParameter(session: Session, paramId: string): Promise<Parameter> {
  const parameter = await findParameter(session, paramId);
  if (!parameter) throw new RobotFault(`it does not give its parameter ${paramId}`);
  return parameter;
}

export async function writeParameter(session: Session, parameter: Parameter): Promise<void> {
  const { paramId, paramValue, paramType } = parameter;
  const isSet = await session.ask(
    () => ({ kind: "PARAM_SET", paramId, paramValue, paramType }),
    (message) =>
      message.kind === "PARAM_VALUE" &&
      message.paramId === paramId &&
      Math.fround(message.paramValue) === Math.fround(paramValue),
  );
  if (!isSet) throw new RobotFault(`it does not take ${paramValue} for its parameter ${paramId}`);
}
