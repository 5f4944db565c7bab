import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { type Mission, stepsOf } from "../../compiler/ir/mission.ts";
import type { Backend, Value } from "../../compiler/ir/value.ts";
import type { Backends } from "./backends.ts";

/** The steps and backends that a mission uses and that nothing here implements, each at its first use. */
export function findUnimplemented(
  mission: Mission,
  steps: ReadonlyMap<string, unknown>,
  backends: Backends,
): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  const report = (what: string, span: Diagnostic["span"]): void => {
    if (found.has(what)) return;
    const message = `the ${what} is declared, but nothing implements it`;
    const hint = "load the plugin that does, with `--plugin FILE`";
    found.set(what, { code: "not-implemented", severity: "error", message, span, hint });
  };
  const handled = mission.handlers.flatMap(({ body }) => body);
  for (const { verb, arguments: given, span } of stepsOf([...handled, ...mission.body])) {
    if (!steps.has(verb)) report(`step \`${verb}\``, span);
    for (const argument of Object.values(given)) {
      for (const { kind, name } of backendsIn(argument.value)) {
        if (!Object.hasOwn(backends, kind) || backends[kind as keyof Backends].has(name)) continue;
        report(`${kind} \`${name}\``, argument.span ?? span);
      }
    }
  }
  return [...found.values()];
}

export function backendsIn(value: Value): Backend[] {
  if (value.type === "list") return value.value.flatMap(backendsIn);
  return value.type === "backend" ? [value.value] : [];
}
