/** Whether a pixel is free, by its brightness from 0 to 1. */
export type IsFree = (shade: number) => boolean;

/** 1 where blocked, for each sum of a pixel's colour channels up to that of `white`. */
export function blockedShades(white: number, isFree: IsFree): Uint8Array {
  return Uint8Array.from({ length: white + 1 }, (_, sum) => Number(!isFree(sum / white)));
}
