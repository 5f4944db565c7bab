import type { Replay } from "../replay.ts";
import { box, element } from "./dom.ts";
import { createHeader } from "./header.ts";
import { listenToKeys } from "./keys.ts";
import { createPanels } from "./panels/panels.ts";
import { createRobotCard } from "./panels/robot-card.ts";
import { createSource } from "./panels/source.ts";
import { Player } from "./player.ts";
import { createView } from "./scene/view.ts";
import layout from "./styles/layout.css";
import narrow from "./styles/narrow.css";
import panels from "./styles/panels.css";
import timeline from "./styles/timeline.css";
import viewStyle from "./styles/view.css";
import { COLOURS } from "./theme.ts";
import { createTimeline } from "./timeline/timeline.ts";
import { createTransport } from "./timeline/transport.ts";

const replay = JSON.parse(document.getElementById("replay")?.textContent ?? "") as Replay;
const player = new Player(replay);

for (const [name, colour] of Object.entries(COLOURS)) {
  document.documentElement.style.setProperty(`--${name}`, colour);
}
document.head.append(element("style", {}, [layout, viewStyle, timeline, panels, narrow]));

const view = createView(player);
document.body.append(
  box(
    "page",
    createHeader(replay),
    view.node,
    createRobotCard(player),
    element("footer", {}, [createTransport(player), createTimeline(player)]),
    element("aside", {}, [createSource(player), createPanels(player)]),
  ),
);
listenToKeys(player, view.keys);

const firstError = replay.findings.find(({ severity, moment }) => severity === "error" && moment);
if (firstError?.moment) player.show(firstError.moment);

/** An address that ends in `#t=12.5` shows that moment. */
function followAddress(): void {
  const [, time] = /^#t=(\d+(?:\.\d+)?)$/.exec(location.hash) ?? [];
  if (time !== undefined) player.seek(Number(time));
}
addEventListener("hashchange", followAddress);
followAddress();
player.redraw();
