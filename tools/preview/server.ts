// Serves one mission's live replay, to this computer alone.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Answer } from "../background/job.ts";
import { problemsOf } from "../cli/problem.ts";
import { renderProblems } from "../cli/terminal/problems.ts";
import { PLAIN_STYLE } from "../cli/terminal/style.ts";
import { LOOPBACK } from "../links/udp.ts";
import { PREVIEW_PAGE, type PreviewState } from "./page.ts";

/** Any other name is a web page's own, which its owner has pointed here. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/;

export class Preview {
  private readonly path: string;
  private readonly server = createServer((request, response) => this.serve(request, response));
  /** Keeps the mission from the computer's other users. */
  private readonly secret = randomBytes(16).toString("hex");
  private readonly viewers = new Set<ServerResponse>();
  private state: PreviewState = { status: "planning", version: 0, problems: "" };
  private page = "";
  private starts: [line: number, time: number][] = [];
  private cursor: number | undefined;
  private shown: number | undefined;

  /** `path` is the mission file's, as messages are to name it. */
  constructor(path: string) {
    this.path = path;
  }

  /** Gives its address. */
  async listen(): Promise<string> {
    await once(this.server.listen(0, LOOPBACK), "listening");
    return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}/${this.secret}/`;
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  /** The text has changed. */
  expect(): void {
    if (this.state.status !== "planning") this.update({ status: "planning" });
  }

  hear(answer: Answer): void {
    if (answer.kind === "failure")
      this.update({ status: "refused", problems: `Skein itself failed: ${answer.message}` });
    if (answer.kind !== "replay") return;
    if (answer.page === undefined) {
      const problems = renderProblems(problemsOf(this.path, answer), PLAIN_STYLE);
      return this.update({ status: "refused", problems });
    }
    [this.page, this.starts, this.shown] = [answer.page, answer.starts, undefined];
    this.update({ status: "ready", version: this.state.version + 1, problems: "" });
    if (this.cursor !== undefined) this.follow(this.cursor);
  }

  /** Goes to the first time that the step on a line, or else the nearest above it, begins. */
  follow(line: number): void {
    this.cursor = line;
    const above = this.starts.filter(([own]) => own <= line);
    const [, time] = above.reduce((best, step) => (step[0] > best[0] ? step : best), [0, 0]);
    if (time !== this.shown && this.state.version > 0) this.tell("seek", (this.shown = time));
  }

  private update(change: Partial<PreviewState>): void {
    this.tell("state", (this.state = { ...this.state, ...change }));
  }

  private tell(
    event: string,
    data: unknown,
    viewers: Iterable<ServerResponse> = this.viewers,
  ): void {
    for (const viewer of viewers)
      viewer.write(`event: ${event}\ndata: ${JSON.stringify(data)}\n\n`);
  }

  private serve({ url = "", headers }: IncomingMessage, response: ServerResponse): void {
    const [, secret, name] = /^\/(\w+)\/(\w*)(?:\?.*)?$/.exec(url) ?? [];
    const begin = (type: string): ServerResponse =>
      response.writeHead(200, {
        "content-type": `${type}; charset=utf-8`,
        // A proxy that compressed the events would hold them back.
        "cache-control": "no-store, no-transform",
      });
    if (secret !== this.secret || !OWN_HOST.test(headers.host ?? "")) response.writeHead(404).end();
    else if (name === "events") {
      this.viewers.add(begin("text/event-stream").on("close", () => this.viewers.delete(response)));
      this.tell("state", this.state, [response]);
      if (this.shown !== undefined) this.tell("seek", this.shown, [response]);
    } else begin("text/html").end(name === "replay" ? this.page : PREVIEW_PAGE);
  }
}
