import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [
    {
      // Mirrors the bundler's text loader, so that sources import the same way in both.
      name: "text-files",
      enforce: "pre",
      transform(text: string, path: string): string | undefined {
        return /\.(mission|md)$/.test(path) ? `export default ${JSON.stringify(text)};` : undefined;
      },
    },
  ],
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
});
