// Exports that give each robot's place at evenly spaced times.
import { Zip, ZipDeflate } from "fflate";
import type { Plan } from "../../compiler/ir/plan.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import { TIME_ROUNDING } from "../proof/tolerance.ts";
import { Trajectory } from "../trajectory/trajectory.ts";
import { lightsOf } from "./colour.ts";
import type { Files, Target } from "./target.ts";

/** Milliseconds between samples. */
const INTERVAL = 50;
/** Fewer would leave enough noise in the differences to show as acceleration or as a graze. */
const DECIMALS = 8;
/** A zip holds local time, so this is the same bytes in every time zone. */
const ZIP_TIME = "2000-01-01T12:00:00";

function decimal(value: number): string {
  return value
    .toFixed(DECIMALS)
    .replace(/\.?0+$/, "")
    .replace(/^-0$/, "0");
}

/** A header, and a row for each time, up to the first at which the plan has ended. */
function tableOf(
  plan: Plan,
  robot: number,
  header: string,
  rowOf: (milliseconds: number, pose: string[]) => (string | number)[],
): string {
  const trajectory = new Trajectory(plan.robots[robot].pieces);
  const pose = new Float64Array(4);
  const last = Math.max(1, Math.ceil(((plan.duration - TIME_ROUNDING) * 1000) / INTERVAL));
  const rows = Array.from({ length: last + 1 }, (_, sample) => {
    trajectory.sample((sample * INTERVAL) / 1000, pose);
    return rowOf(sample * INTERVAL, Array.from(pose, decimal)).join(",");
  });
  return `${header}\n${rows.join("\n")}\n`;
}

export const csv: Target = {
  actions: [],
  write(plan, carried) {
    const files: Files = {};
    for (const { robot, stem } of carried) {
      files[`${stem}.csv`] = (write) =>
        write(tableOf(plan, robot, "t,x,y,z,yaw", (time, pose) => [time / 1000, ...pose]));
    }
    return { files, diagnostics: [] };
  },
};

function showOf(plan: Plan, robot: number): string {
  const lights = lightsOf(plan, robot);
  // Skybrush writes `Time [msec]`, which its importer refused until 2024.
  const header = "Time_msec,x_m,y_m,z_m,Red,Green,Blue";
  let passed = 0;
  return tableOf(plan, robot, header, (time, pose) => {
    while (lights[passed]?.time <= time / 1000 + TIME_ROUNDING) passed++;
    return [time, ...pose.slice(0, 3), ...(lights[passed - 1]?.rgb ?? [0, 0, 0])];
  });
}

/** Skybrush Studio imports a zip that holds one CSV file a drone, and nothing else. */
export const skybrush: Target = {
  only: { noun: "drones", carries: flies },
  actions: ["light"],
  write(plan, carried) {
    const files: Files = {};
    for (const { robot, stem } of carried)
      files[`${stem}.csv`] = (write) => write(showOf(plan, robot));
    files["show.zip"] = (write) => {
      const zip = new Zip((error, bytes) => {
        if (error) throw error;
        write(bytes);
      });
      for (const { robot, stem } of carried) {
        const entry = Object.assign(new ZipDeflate(`${stem}.csv`), { mtime: ZIP_TIME });
        zip.add(entry);
        entry.push(new TextEncoder().encode(showOf(plan, robot)), true);
      }
      zip.end();
    };
    return { files, diagnostics: [] };
  },
};
