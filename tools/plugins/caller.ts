import { existsSync, realpathSync } from "node:fs";
import type { Arguments as Lowered, Value } from "../../compiler/ir/value.ts";
import { BackendFailure } from "../../runtime/planning/backend-failure.ts";
import type { Arguments } from "./api.ts";
import { describeThrown, placeOfThrown } from "./untrusted.ts";

/** One of a plugin's functions, as diagnostics speak of it. */
export interface Identity {
  kind: string;
  name: string;
  /** The plugin's path, and the name that spans give it. */
  path?: string;
  file: string;
}

/** Calls into a plugin, so that whatever goes wrong there refuses the step. */
export class Caller {
  private readonly identity: Identity;
  private readonly robot: number | undefined;

  constructor(identity: Identity, robot?: number) {
    this.identity = identity;
    this.robot = robot;
  }

  /** `work` reads the result too, since reading it may run the plugin's code. */
  call<Result>(work: () => Result, circumstances: () => string): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof BackendFailure) throw error;
      const { path, file } = this.identity;
      const span =
        path !== undefined && existsSync(path)
          ? placeOfThrown(error, realpathSync(path), file)
          : undefined;
      const related = span && [{ span, message: "thrown here" }];
      throw this.failure(`threw ${circumstances()}: ${describeThrown(error)}`, { related });
    }
  }

  /** To be thrown. `deed` goes on from "the planner `name`". */
  failure(
    deed: string,
    more: Pick<BackendFailure["finding"], "hint" | "related"> = {},
  ): BackendFailure {
    const { kind, name, file } = this.identity;
    const message = `the ${kind} \`${name}\` ${deed}`;
    return new BackendFailure(
      { message, ...more, details: { backend: name, plugin: file } },
      this.robot,
    );
  }
}

/** A fresh copy, so that nothing a plugin does to it reaches the mission. */
export function plainArguments(given: Lowered): Arguments {
  return Object.fromEntries(Object.entries(given).map(([name, { value }]) => [name, plain(value)]));
}

function plain({ type, value }: Value): unknown {
  return type === "list" ? value.map(plain) : structuredClone(value);
}
