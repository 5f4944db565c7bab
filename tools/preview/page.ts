// The page that holds a live replay, and says how the latest edit stands.
import { createHash } from "node:crypto";
import { COLOURS } from "../viewer/colours.ts";

/** What the page is sent whenever any of it changes. */
export interface PreviewState {
  status: "planning" | "ready" | "refused";
  /** Counts the replays. With 0 there is none yet. */
  version: number;
  problems: string;
}

const SCRIPT = `
const [status, problems, frame] = ["#status", "pre", "iframe"].map((name) => document.querySelector(name));
const WORDS = { planning: "Planning…", ready: "Up to date", refused: "Refused" };
let version = 0;
const events = new EventSource("events");
const timeNow = () => frame.contentDocument?.querySelector('[aria-label="Time"]')?.value;
const show = (time) => frame.contentWindow.location.replace("replay?" + version + (time > 0 || time === 0 ? "#t=" + Math.ceil(1000 * time) / 1000 : ""));
events.addEventListener("state", ({ data }) => {
  const state = JSON.parse(data);
  document.body.className = state.status;
  status.textContent = WORDS[state.status] + (state.status === "refused" && state.version > 0 ? ". The replay is of an earlier text." : "");
  problems.textContent = state.problems;
  if (state.version === version) return;
  version = state.version;
  show(timeNow());
});
events.addEventListener("seek", ({ data }) => {
  if (frame.contentWindow.location.search === "?" + version) frame.contentWindow.history.replaceState(null, "", "#");
  show(Number(data));
});
events.addEventListener("error", () => {
  document.body.className = "refused";
  status.textContent = "Skein has stopped, and this no longer follows your edits.";
});
`;

const STYLE = `
body { margin: 0; height: 100vh; display: flex; flex-direction: column; font: 13px system-ui, sans-serif; background: ${COLOURS.back}; color: ${COLOURS.text}; }
#status { padding: 4px 12px; background: ${COLOURS.panel}; color: ${COLOURS.muted}; border-bottom: 1px solid ${COLOURS.rule}; }
.planning #status { color: ${COLOURS.caution}; }
.refused #status { color: ${COLOURS.danger}; }
pre { flex: none; margin: 0; padding: 8px 12px; max-height: 40vh; overflow: auto; border-bottom: 1px solid ${COLOURS.rule}; }
pre:empty { display: none; }
iframe { flex: 1; min-height: 0; border: 0; }
.refused iframe { opacity: 0.35; }
`;

const HASH = createHash("sha256").update(SCRIPT).digest("base64");

export const PREVIEW_PAGE = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${HASH}'; style-src 'unsafe-inline'; img-src data:; frame-src 'self'; connect-src 'self'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Skein preview</title>
<style>${STYLE}</style>
</head>
<body>
<div id="status" role="status"></div>
<pre></pre>
<iframe title="Replay"></iframe>
<script>${SCRIPT}</script>
</body>
</html>
`;
