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
    replay.real &&
      element("p", { className: "caveats", role: "note" }, [replay.real.caveats.join(" ")]),
    replay.unguarded &&
      element("p", { className: "unguarded", role: "note" }, [
        "The guard was off: on reactive legs, only the mission's own strategies kept the robots apart.",
      ]),
  ]);
}

function verdictOf(replay: Replay): [tone: string, verdict: string] {
  const { errors, legs, safe, completed, unguarded, real } = replay;
  if (!safe) return ["danger", `Not safe: ${countOf(errors, "error")}`];
  if (real?.cutShort) return [errors > 0 ? "danger" : "caution", "Log cut short"];
  if (!completed) return ["danger", "Ended early"];
  if (errors > 0) return ["danger", `Failed: ${countOf(errors, "error")}`];
  // A proof is of the plan, and says nothing of what real robots made of it.
  if (real?.strayed) return ["caution", "Completed, beyond the tracking error"];
  if (real) return ["safe", "Completed"];
  const unproven = legs.filter(({ status }) => status !== "proven").length;
  if (unproven === 0) return ["safe", "Proven"];
  if (unguarded) return ["danger", "Unguarded"];
  if (unproven === legs.length) return ["caution", "Rehearsed, not proven"];
  return ["caution", `${unproven} of ${legs.length} legs rehearsed, not proven`];
}
