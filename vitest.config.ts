import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { skipReporter } from "./scripts/skip-reporter.ts";
import { bundleViewer } from "./tools/viewer/bundle.ts";

const root = fileURLToPath(new URL(".", import.meta.url));

export default defineConfig({
  plugins: [
    {
      // Mirrors the bundler's text loader, so that sources import the same way in both.
      name: "text-files",
      enforce: "pre",
      transform(text: string, path: string): string | undefined {
        return /\.(mission|md|c)$/.test(path)
          ? `export default ${JSON.stringify(text)};`
          : undefined;
      },
    },
    {
      // The replay's browser code, which the build inlines in the same way.
      name: "viewer",
      resolveId: (id: string) => (id === "virtual:viewer" ? "\0viewer" : undefined),
      async load(id: string): Promise<string | undefined> {
        if (id !== "\0viewer") return undefined;
        return `export default ${JSON.stringify(await bundleViewer(root))};`;
      },
    },
  ],
  test: {
    include: ["test/**/*.test.ts"],
    reporters: ["default", skipReporter],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default keeps a core back, which halves the speed of a machine with two.
    maxWorkers: "100%",
    // No test mocks a module, so a worker need load and warm up the compiler only once.
    isolate: false,
  },
});
