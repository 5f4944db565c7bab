// Ends a run of the tests by saying which were skipped, and why.
import type { Reporter, TestModule } from "vitest/node";

export const skipReporter: Reporter = {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const counts = new Map<string, number>();
    for (const module of modules) {
      for (const test of module.children.allTests("skipped")) {
        const result = test.result();
        const { reason } = test.meta() as { reason?: string };
        const note = (result.state === "skipped" && result.note) || reason;
        const line = `${module.relativeModuleId}${note ? `: ${note}` : ""}`;
        counts.set(line, (counts.get(line) ?? 0) + 1);
      }
    }
    for (const [line, count] of counts) console.log(`Skipped ${count} in ${line}`);
  },
};
