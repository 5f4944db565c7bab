import { countTokens } from "../../grammar/lex.ts";
import { parse } from "../../grammar/parse.ts";
import type { Import } from "../../grammar/tree.ts";
import type { Code } from "../codes.ts";
import { FormatError, type ReadFile, resolvePath } from "../formats/file.ts";
import { decodeText } from "../formats/text.ts";
import type { Span } from "../ir/diagnostic.ts";
import { counted } from "../ir/format.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import { Halt, type Reporter } from "../reporter.ts";
import { quoted, replaceWith } from "../wording.ts";
import { Module } from "./module.ts";
import { Source } from "./source.ts";

/** Words a reader's refusal, with the file and the line that it names. */
export function describeFileError({ message, line, column }: FormatError, file: string): string {
  if (message.startsWith("cannot read")) return message;
  const place = [line && `, line ${line}`, column && `, column ${column}`].filter(Boolean).join("");
  return `in \`${file}\`${place}: ${message}`;
}

function tooLarge(most: string): FormatError {
  return new FormatError("file-too-large", `a mission and its imports may hold at most ${most}`, {
    hint: "keep long lists of points in CSV files, and read them with `load_points`",
  });
}

/** Reads a mission file and all that it imports. */
export class Importer {
  /** Each file before those that import it. */
  readonly modules: Module[] = [];
  readonly texts = new Map<string, string>();
  private readonly byPath = new Map<string, Module | undefined>();
  /** The files that are being read, outermost first. */
  private readonly chain: Module[] = [];
  private bytes = 0;
  private tokens = 0;
  private declarations = 0;
  private readonly path: string;
  private readonly read: ReadFile;
  private readonly reporter: Reporter;

  constructor(path: string, read: ReadFile, reporter: Reporter) {
    [this.path, this.read, this.reporter] = [path, read, reporter];
  }

  /** `isAlone` stops at its syntax. */
  loadMain(isAlone = false): Module | undefined {
    const file = this.path.split(/[\\/]/).at(-1) ?? this.path;
    return this.load(
      file,
      this.path,
      { file, line: 1, column: 1, endLine: 1, endColumn: 1 },
      isAlone,
    );
  }

  private load(file: string, path: string, span: Span, isAlone = false): Module | undefined {
    const key = resolvePath(this.path, file);
    this.byPath.set(key, undefined);
    const text = this.readText(file, path, span);
    if (text === undefined) return undefined;
    this.texts.set(file, text);
    const module = new Module(new Source(file, text), parse(text), this.reporter);
    if (isAlone) return module;
    this.byPath.set(key, module);
    this.count(module);
    this.chain.push(module);

    for (const declaration of module.tree.declarations) {
      if (declaration.kind !== "import") continue;
      const imported = this.follow(declaration, module);
      if (imported) module.include(imported, declaration.path);
      else module.isIncomplete = true;
    }
    this.chain.pop();
    module.declare();
    this.modules.push(module);
    return module;
  }

  private count({ tree, source }: Module): void {
    const most = LANGUAGE_LIMITS.declarations;
    const surplus = tree.declarations.at(most - this.declarations);
    this.declarations += tree.declarations.length;
    if (!surplus) return;
    const message = `a mission and its imports may have at most ${counted(most, "declaration")}`;
    throw new Halt(source.spanOf(surplus), message, "gather values of one kind into a list");
  }

  private follow(declaration: Import, { source }: Module): Module | undefined {
    const file = resolvePath(source.file, declaration.path.value);
    const path = resolvePath(this.path, file);
    const span = source.spanOf(declaration.path);
    if (!this.byPath.has(path)) {
      // Once the files are too large, that has been said.
      if (this.bytes > LANGUAGE_LIMITS.bytes || this.tokens > LANGUAGE_LIMITS.tokens)
        return undefined;
      if (this.byPath.size < LANGUAGE_LIMITS.files) return this.load(file, path, span);
      const message = `a mission may have at most ${LANGUAGE_LIMITS.files} files`;
      throw new Halt(span, message, "join some of them");
    }
    const module = this.byPath.get(path);
    if (!module || !this.chain.includes(module)) return module;
    const cycle = [...this.chain.slice(this.chain.indexOf(module)), module];
    const [first, ...rest] = cycle.map((each) => quoted(each.source.file));
    const message = `${first} imports ${rest.length > 1 ? rest.join(", which imports ") : "itself"}`;
    this.reporter.report("import-cycle", span, message, {
      hint: "move what the files share into one that imports none of them",
      fix: replaceWith(source.spanOf(declaration), ""),
    });
    return undefined;
  }

  private readText(file: string, path: string, span: Span): string | undefined {
    try {
      const bytes = this.read(path);
      const { bytes: mostBytes, tokens: mostTokens } = LANGUAGE_LIMITS;
      if ((this.bytes += bytes.length) > mostBytes) throw tooLarge(`${mostBytes / 2 ** 20} MiB`);
      const text = decodeText(bytes);
      this.tokens += countTokens(text, mostTokens - this.tokens);
      if (this.tokens > mostTokens)
        throw tooLarge(`${counted(mostTokens, "word")}, numbers and marks`);
      return text;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      const isImport = this.chain.length > 0 && error.code === "unreadable-file";
      const usual = "the path leads from this file's folder, and includes the `.mission`";
      const hint = error.hint ?? (isImport ? usual : undefined);
      this.reporter.report(
        error.code as Code,
        span,
        describeFileError(error, file),
        hint ? { hint } : {},
      );
      return undefined;
    }
  }
}
