// RoBIOS programs, their Makefile, and an EyeSim scene to run them in.
import type { Mission } from "../../../../compiler/ir/mission.ts";
import type { Carried, Files, Target } from "../../../export/target.ts";
import { attempt, Refusal } from "../../../planning/refusal.ts";
import { Stage } from "../../../planning/stage.ts";
import { plain, programOf } from "./program.ts";
import { makefileFor } from "./sources.ts";
import { stagesOf } from "./stages.ts";
import { wallsOf } from "./walls.ts";

/** Seconds by which one robot may start after another: a turn of their loops. */
const START_SKEW = 0.05;

export const eyebot: Target = {
  only: {
    noun: "EyeBots",
    carries: ({ driver, model }) => driver?.name === "robios" && model === "unicycle",
  },
  actions: [],
  senses: true,
  skew: START_SKEW,
  write(plan, carried) {
    const parts = attempt(() => stagesOf(plan));
    if (parts instanceof Refusal) return { files: {}, diagnostics: [...parts.diagnostics] };
    const stage = new Stage(plan.mission);
    const robots = carried.map(({ robot }) => robot);
    const company = { stage, robots, tag: `skein-${checksumOf(JSON.stringify(parts))}` };
    const files: Files = {};
    for (const { robot, stem } of carried) {
      const { start: position, heading: yaw } = plan.mission.robots[robot];
      const idle = { line: plan.mission.span.line, pieces: [], end: { position, yaw } };
      files[`${stem}.c`] = (write) =>
        write(programOf(company, robot, parts[robot].length > 0 ? parts[robot] : [idle]));
    }
    files.Makefile = (write) => write(makefileFor(carried.map(({ stem }) => stem)));
    files["mission.sim"] = (write) => write(sceneOf(plan.mission, carried));
    files["mission.wld"] = (write) =>
      write(worldOf(plan.mission, Math.max(...robots.map((robot) => stage.clearanceOf(robot)))));
    return { files, diagnostics: [] };
  },
};

/** FNV-1a. It keeps the robots of two exports from taking each other for their own. */
function checksumOf(text: string): string {
  let sum = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) sum = Math.imul(sum ^ text.charCodeAt(at), 0x01000193);
  return (sum >>> 0).toString(16);
}

/** EyeSim counts millimetres from the floor's south-west corner. */
function millimetres({ world: { bounds } }: Mission, values: readonly number[]): string {
  return values.map((value, at) => Math.round(1000 * (value - bounds.min[at % 2])) + 0).join(" ");
}

function sceneOf(mission: Mission, carried: readonly Carried[]): string {
  const rows = carried.map(({ robot, stem }) => {
    const { start, heading } = mission.robots[robot];
    const degrees = ((Math.round((heading * 180) / Math.PI) % 360) + 360) % 360;
    return `S4 ${millimetres(mission, start.slice(0, 2))} ${degrees} ${stem}.x\n`;
  });
  return `# ${plain(mission.name)}\nworld mission.wld\nsettings VIS TRACE\n${rows.join("")}`;
}

/** Hidden obstacles are in it. */
function worldOf(mission: Mission, height: number): string {
  const { bounds, obstacles } = mission.world;
  const rows = wallsOf(bounds, obstacles, height).map((wall) => `${millimetres(mission, wall)}\n`);
  return `floor ${millimetres(mission, bounds.max.slice(0, 2))}\n${rows.join("")}`;
}
