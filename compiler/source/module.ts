import type { Parsed } from "../../grammar/parse.ts";
import type {
  MissionDeclaration,
  NamedDeclaration,
  Range,
  SourceFile,
} from "../../grammar/tree.ts";
import type { Reporter } from "../reporter.ts";
import { quoted } from "../wording.ts";
import { diagnoseSyntax, type Source } from "./source.ts";

/** A declaration, and the file that it stands in. */
export interface Binding<Declaration = NamedDeclaration> {
  declaration: Declaration;
  module: Module;
}

/** Missions, verbs and lists of fields have names of their own, apart from those of values. */
export function keyOf(declaration: NamedDeclaration): string {
  const { text } = declaration.name;
  if (declaration.kind === "mission") return `mission ${text}`;
  const role = declaration.kind === "extern" ? declaration.role.text : "";
  if (role === "step" || role === "action") return `step ${text}`;
  return role === "options" || role === "fields" ? `${role} ${text}` : text;
}

/** A parsed file, and the names that it can see. */
export class Module {
  readonly source: Source;
  readonly tree: SourceFile;
  /** The stdlib and plugins are libraries: in scope everywhere, and free to declare `extern`. */
  readonly isLibrary: boolean;
  /** Its own declarations, in source order. */
  readonly bindings: Binding[] = [];
  /** Its own names and those that it imports. The stdlib shares one table, and the plugins another. */
  readonly names: Map<string, Binding>;
  /** Names that a declaration with a mistake in it may have meant to give. */
  readonly doubtful = new Set<string>();
  /** Some text could not be read, so any name may have been declared. */
  isIncomplete: boolean;
  /** Directly or through others. */
  private readonly imported = new Set<Module>();
  private readonly reporter: Reporter;

  constructor(source: Source, parsed: Parsed, reporter: Reporter, library?: Map<string, Binding>) {
    this.source = source;
    this.tree = parsed.tree;
    this.reporter = reporter;
    this.isLibrary = library !== undefined;
    this.names = library ?? new Map();
    this.isIncomplete = parsed.isCutShort;
    for (const problem of parsed.problems) {
      const {
        span,
        message,
        code: _code,
        severity: _severity,
        ...advice
      } = diagnoseSyntax(source, problem);
      reporter.report(problem.code, span, message, advice);
    }
  }

  get missions(): Binding<MissionDeclaration>[] {
    return this.bindings.filter(
      (binding): binding is Binding<MissionDeclaration> => binding.declaration.kind === "mission",
    );
  }

  /** Takes in all the names that another file sees, but not its missions. */
  include(other: Module, place: Range): void {
    if (this.imported.has(other)) return;
    for (const name of other.doubtful) this.doubtful.add(name);
    for (const module of [...other.imported, other].filter((each) => !this.imported.has(each))) {
      this.imported.add(module);
      for (const binding of module.bindings) {
        const key = keyOf(binding.declaration);
        if (binding.declaration.kind !== "mission" && other.names.get(key) === binding)
          this.add(binding, place);
      }
    }
    this.isIncomplete ||= other.isIncomplete;
  }

  /** Adds its own declarations, after those that it imports. */
  declare(): void {
    for (const declaration of this.tree.declarations) {
      if (declaration.kind === "import") continue;
      if (declaration.kind === "broken") {
        const [first, second] = declaration.names;
        for (const name of [first, second]) if (!this.names.has(name)) this.doubtful.add(name);
        this.isIncomplete ||= ["import", "include", "use"].includes(first);
      } else if (declaration.kind === "extern" && !this.isLibrary) {
        const message = "only the standard library and plugins declare `extern`";
        this.reporter.report("misplaced-statement", this.source.spanOf(declaration.name), message, {
          hint: "it names code in the runtime, and a mission cannot bring any",
        });
        this.doubtful.add(declaration.name.text);
      } else {
        const binding = { declaration, module: this };
        this.bindings.push(binding);
        this.add(binding, declaration.name);
      }
    }
  }

  private add(binding: Binding, place: Range): void {
    const key = keyOf(binding.declaration);
    const first = this.names.get(key);
    if (key === "all") {
      this.reporter.report(
        "duplicate-name",
        this.source.spanOf(place),
        "`all` already means every robot",
        {
          hint: "choose another name",
        },
      );
    } else if (!first) this.names.set(key, binding);
    else if (first !== binding) {
      const { name } = first.declaration;
      const message = `${quoted(name.text)} is declared twice`;
      this.reporter.report("duplicate-name", this.source.spanOf(place), message, {
        hint: "rename or remove one of them",
        related: [{ span: first.module.source.spanOf(name), message: "first declared here" }],
      });
      // Its uses may mean either.
      this.doubtful.add(key);
    }
  }
}
