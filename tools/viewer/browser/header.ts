import { formatTime } from "../../../compiler/ir/format.ts";
import type { Replay } from "../replay.ts";
import { element, label } from "./dom.ts";
import { countOf } from "./wording.ts";

export function createHeader(replay: Replay): HTMLElement {
  const { mission, map, robots, duration, origin } = replay;
  const facts = [`on ${map}`, countOf(robots.length, "robot"), formatTime(duration), origin];
  const [tone, verdict] = verdictOf(replay);
  return element("header", {}, [
    label("brand", "Skein"),
    element("h1", { title: mission }, [mission]),
    element("span", { className: "facts", title: origin }, [facts.join(" · ")]),
    label(`verdict ${tone}`, verdict),
    replay.unguarded &&
      element("p", { className: "unguarded", role: "note" }, [
        "The guard was off: on reactive legs, only the mission's own strategies kept the robots apart.",
      ]),
  ]);
}

function verdictOf(replay: Replay): [tone: string, verdict: string] {
  const { errors, legs, safe, completed, unguarded } = replay;
  if (!safe) return ["danger", `Not safe: ${countOf(errors, "error")}`];
  if (!completed) return ["danger", "Ended early"];
  if (errors > 0) return ["danger", `Failed: ${countOf(errors, "error")}`];
  const unproven = legs.filter(({ status }) => status !== "proven").length;
  if (unproven === 0) return ["safe", "Proven"];
  if (unguarded) return ["danger", "Unguarded"];
  if (unproven === legs.length) return ["caution", "Rehearsed, not proven"];
  return ["caution", `${unproven} of ${legs.length} legs rehearsed, not proven`];
}
