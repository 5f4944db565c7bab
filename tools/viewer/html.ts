import { createHash } from "node:crypto";
import type { Replay } from "./replay.ts";

/** Joins a flight and the script that shows it, under a policy that lets nothing else load or run. */
export function assemblePage(replay: Replay, script: string): string {
  // With no "<" left in it, nothing that a user wrote can end the element that holds it.
  const data = JSON.stringify(replay).replaceAll("<", "\\u003c");
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="dark">
<link rel="icon" href="data:,">
<title>${escapeHtml(replay.mission)} · Skein replay</title>
</head>
<body>
<noscript>This replay needs JavaScript.</noscript>
<script type="application/json" id="replay">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}

function escapeHtml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}
