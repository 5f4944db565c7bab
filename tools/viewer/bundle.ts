import { build } from "esbuild";

/** The page's browser code as one script, with three.js and its licence. `root` is the checkout. */
export async function bundleViewer(root = process.cwd()): Promise<string> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ["tools/viewer/browser/main.ts"],
    bundle: true,
    minify: true,
    write: false,
    format: "iife",
    target: "es2022",
    legalComments: "eof",
    loader: { ".css": "text" },
  });
  return outputFiles[0].text;
}
