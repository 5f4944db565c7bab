/** A word as it must be typed in a shell. */
export function shellWord(word: string): string {
  if (process.platform === "win32") return /[^\w.\\:/=%-]/.test(word) ? `"${word}"` : word;
  return /[^\p{L}\d_./=%-]/u.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : word;
}

/** A path that no command would take for a flag. */
export function pathWord(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}
