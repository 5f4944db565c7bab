// Whatever would end or freeze the process in the air lands the robots instead, however often it comes.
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
  // This also keeps an exception from the command's own handler, which would exit.
  process.setUncaughtExceptionCaptureCallback((error) =>
    landing.abort(new CallOff(causeOf(error))),
  );
  return () => {
    process.setUncaughtExceptionCaptureCallback(null);
    for (const [signal, listener] of listeners) process.off(signal, listener);
  };
}
