import type { Replay } from "../replay.ts";

const replay = JSON.parse(document.getElementById("replay")?.textContent ?? "") as Replay;
document.body.append(replay.mission);
