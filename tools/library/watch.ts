// What every long call takes, and the way to its work. That loads on first use, so that checking starts fast.
import type { Jobs } from "./jobs.ts";

export interface Progress {
  message: string;
  done: number;
  total: number;
}

export interface WatchOptions {
  onProgress?: (progress: Progress) => void;
  /**
   * The call rejects with the signal's reason. It works on a thread of its own, and so stops at once.
   * Where it needs functions of yours, as plugins are, it stays on this one and looks at the signal
   * only when it reports progress.
   */
  signal?: AbortSignal;
}

type Input<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];
type Output<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;

/** `isData` says that the input holds no function, and so can be sent to a thread. */
export async function perform<Name extends keyof Jobs>(
  name: Name,
  input: Input<Name>,
  isData: boolean,
  { signal, onProgress }: WatchOptions,
): Promise<Output<Name>> {
  signal?.throwIfAborted();
  if (signal && isData) {
    const { performOnThread } = await import("./thread.ts");
    return (await performOnThread({ name, input }, signal, onProgress)) as Output<Name>;
  }
  const { JOBS } = await import("./jobs.ts");
  const output = await JOBS[name](input as never, (progress) => {
    if (!signal?.aborted) onProgress?.(progress);
    signal?.throwIfAborted();
  });
  signal?.throwIfAborted();
  return output as Output<Name>;
}
