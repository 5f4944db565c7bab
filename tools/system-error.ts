import { getSystemErrorMap } from "node:util";

/** Where the system's own wording would puzzle. */
const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "a part of the path is a file, not a folder",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links go round in a circle",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EROFS: "the disk is read-only",
  ERR_INVALID_ARG_VALUE: "that is not a valid path",
};

/** Why a call to the operating system failed, in a few words. Undefined for any other error. */
export function systemReason(error: unknown): string | undefined {
  const { code = "", errno }: Partial<NodeJS.ErrnoException> = Object(error);
  if (Object.hasOwn(REASONS, code)) return REASONS[code];
  return errno === undefined ? undefined : (getSystemErrorMap().get(errno)?.[1] ?? code);
}

/** For work that can be done without, such as tidying up, where a refusal by the system is no failure. */
export function ifPossible(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (systemReason(error) === undefined) throw error;
  }
}
