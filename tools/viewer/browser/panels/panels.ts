import { box, button, element } from "../dom.ts";
import type { Player } from "../player.ts";
import { createCoordination } from "./coordination.ts";
import { createFigures, createFindings, createLegs } from "./lists.ts";
import { createMetrics } from "./metrics.ts";

/** Tabs for what there is to show. The most pressing comes first, and is open. */
export function createPanels(player: Player): HTMLElement {
  const contents = Object.entries({
    Problems: createFindings(player),
    Coordination: createCoordination(player),
    Figures: createFigures(player),
    Metrics: createMetrics(player),
    Legs: createLegs(player),
  });
  const tabs = contents.flatMap(([name, content]) => {
    if (!content) return [];
    const tab = Object.assign(
      button(name, "", () => open(tab)),
      { role: "tab" },
    );
    const panel = element("div", { className: "panel", role: "tabpanel", ariaLabel: name }, [
      content,
    ]);
    return [{ tab, panel }];
  });
  function open(chosen: HTMLElement): void {
    for (const { tab, panel } of tabs) {
      tab.ariaSelected = String(tab === chosen);
      panel.hidden = tab !== chosen;
    }
    player.redraw();
  }
  open(tabs[0].tab);
  const bar = element(
    "div",
    { role: "tablist" },
    tabs.map(({ tab }) => tab),
  );
  return box("panels", bar, ...tabs.map(({ panel }) => panel));
}
