import { expect } from "vitest";
import { FormatError } from "../../compiler/formats/file.ts";
import { compile } from "../../index.ts";
import { auditPlan } from "./audit.ts";

/** Compiles a mission's text. `files` are what it may load, by name. */
export function compileText(text, { files = {}, ...options } = {}) {
  const all = { ...files, "test.mission": text };
  const read = (path) => {
    if (path in all) return new TextEncoder().encode(all[path]);
    throw new FormatError("unreadable-file", `there is no \`${path}\``);
  };
  return compile("test.mission", { ...options, read });
}

export function errorsOf({ diagnostics }) {
  return diagnostics.filter(({ severity }) => severity === "error");
}

/** The plan of a mission that must compile, once dense sampling has found it safe too. */
export function expectSafe(compiled, step = 0.02) {
  expect(errorsOf(compiled)).toEqual([]);
  expect(auditPlan(compiled.plan, { step }).violations).toEqual([]);
  return compiled.plan;
}

/** The one error of a mission that must be refused. */
export function expectRefused(compiled, code) {
  expect(errorsOf(compiled).map((error) => error.code)).toEqual([code]);
  expect(compiled.plan).toBeUndefined();
  return errorsOf(compiled)[0];
}

/** Where a robot is at a time, by evaluating the plan's own numbers: x, y, z and yaw. */
export function poseAt(plan, robot, time, derivative = 0) {
  const { pieces } = plan.robots[robot];
  let [index, local] = [0, time];
  for (; index < pieces.length - 1 && local > pieces[index].duration; index++) {
    local -= pieces[index].duration;
  }
  const { x, y, z, yaw } = pieces[index];
  return [x, y, z, yaw].map((terms) =>
    terms.reduce(
      (sum, term, power) =>
        power < derivative
          ? sum
          : sum + term * (derivative ? power : 1) * local ** (power - derivative),
      0,
    ),
  );
}

/** Times from one to another, at most `step` apart. */
export function timesOf({ start, end }, step = 0.02) {
  const count = Math.max(1, Math.ceil((end - start) / step));
  return Array.from({ length: count + 1 }, (_, at) => start + ((end - start) * at) / count);
}
