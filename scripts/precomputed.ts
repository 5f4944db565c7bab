// What every command would work out again as it starts is worked out once, for the bundle.
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import type { Plugin } from "esbuild";
import { OPTIONS, SCHEMAS } from "../compiler/ir/validators.ts";
import { parseStandardLibrary } from "../compiler/source/standard-trees.ts";

function standardTrees(): string {
  const trees = JSON.stringify(JSON.stringify(parseStandardLibrary()));
  return `export const parseStandardLibrary = () => JSON.parse(${trees});`;
}

function validators(): string {
  const ajv = new Ajv({ ...OPTIONS, code: { source: true } });
  const cases = Object.entries(SCHEMAS).map(
    ([name, schema]) =>
      `${name}(module) { ${standalone(ajv, ajv.compile(schema))}; return module.exports; }`,
  );
  return `const makers = { ${cases.join(", ")} }, made = {};
export const validatorOf = (document) => (made[document] ??= makers[document]({}));`;
}

export const precomputed: Plugin = {
  name: "precomputed",
  setup(bundler) {
    bundler.onLoad({ filter: /source[\\/]standard-trees\.ts$/ }, () => ({
      contents: standardTrees(),
    }));
    bundler.onLoad({ filter: /ir[\\/]validators\.ts$/ }, () => ({ contents: validators() }));
  },
};
