/** Characters. Of a longer line only the start is kept, which is then no JSON. */
const LONGEST_LINE = 4096;

/** Cuts a stream into lines, whatever its chunks. It is UTF-8, or UTF-16 as PowerShell writes it. */
export class LineSplitter {
  private readonly onLine: (line: string) => void;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  /** The first byte, while it is the only one: two are needed to tell the encoding. */
  private first: Uint8Array = new Uint8Array();
  private rest = "";

  constructor(onLine: (line: string) => void) {
    this.onLine = onLine;
  }

  write(chunk: Uint8Array): void {
    let bytes = chunk;
    if (!this.decoder) {
      bytes = this.first = Buffer.concat([this.first, chunk]);
      if (bytes.length < 2) return;
      this.decoder = new TextDecoder(encodingOf(bytes));
    }
    const lines = (this.rest + this.decoder.decode(bytes, { stream: true })).split(/[\r\n]/);
    this.rest = lines.pop()!.slice(0, LONGEST_LINE);
    for (const line of lines) this.emit(line);
  }

  end(): void {
    this.emit(this.rest);
    this.rest = "";
  }

  private emit(line: string): void {
    // This also drops the byte-order mark of a tracker that has been started again.
    const text = line.slice(0, LONGEST_LINE).trim();
    if (text !== "") this.onLine(text);
  }
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}
