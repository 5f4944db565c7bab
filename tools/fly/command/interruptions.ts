// Whatever would end or freeze the process in the air lands the robots instead, however often it comes.
import { closeSync } from "node:fs";
import { isatty } from "node:tty";
import { CallOff, causeOf } from "../finding.ts";

const SIGNALS = {
  SIGTERM: "the process is told to end (SIGTERM)",
  SIGHUP: "the terminal is closed (SIGHUP)",
  SIGQUIT: "the process is told to quit (SIGQUIT)",
  SIGTSTP: "the process is told to suspend (SIGTSTP)",
  SIGBREAK: "the operator presses Ctrl-Break",
};

/** Gives the way to undo it. */
export function catchInterruptions(landing: AbortController): () => void {
  const listeners = Object.entries(SIGNALS).map(([signal, message]): [string, () => void] => [
    signal,
    () => landing.abort(new CallOff({ code: "aborted", message })),
  ]);
  listeners.push(["SIGINT", () => landing.abort()]);
  for (const [signal, listener] of listeners) process.on(signal, listener);
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  if (terminals.length > 0) process.once("exit", () => closeHungUp(terminals));
  // This also keeps an exception from the command's own handler, which would exit.
  process.setUncaughtExceptionCaptureCallback((error) =>
    landing.abort(new CallOff(causeOf(error))),
  );
  return () => {
    process.setUncaughtExceptionCaptureCallback(null);
    for (const [signal, listener] of listeners) process.off(signal, listener);
  };
}

/** Node would abort as it exits, in trying to put such a terminal's settings back. */
function closeHungUp(terminals: readonly number[]): void {
  for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
}
