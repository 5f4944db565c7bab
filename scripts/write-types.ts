// Writes dist/index.d.ts: the library's types in one file, which needs no other package's.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";

mkdirSync("dist", { recursive: true });
// Outside node_modules, or the declarations would be taken for another package's.
const folder = resolve(mkdtempSync("dist/.types-"));
try {
  const project = {
    extends: resolve("tsconfig.json"),
    compilerOptions: {
      noEmit: false,
      declaration: true,
      emitDeclarationOnly: true,
      noCheck: true,
      rootDir: resolve("."),
      outDir: folder,
    },
    include: [resolve("index.ts")],
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(project));
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", folder], {
    stdio: "inherit",
  });

  const [entry, whole] = [join(folder, "index.d.ts"), join(folder, "whole.d.ts")];
  const compilerOptions = {
    module: "preserve",
    target: "es2023",
    lib: ["es2023"],
    types: ["node"],
    skipLibCheck: true,
  };
  const silent = { default: { logLevel: ExtractorLogLevel.None } };
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      dtsRollup: { enabled: true, untrimmedFilePath: whole },
      newlineKind: "lf",
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve("package.json"),
  });
  const { succeeded } = Extractor.invoke(config, {
    messageCallback(message) {
      if (message.logLevel === ExtractorLogLevel.Info) message.logLevel = ExtractorLogLevel.None;
    },
  });
  if (succeeded) renameSync(whole, "dist/index.d.ts");
  else process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
