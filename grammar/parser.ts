import { EOF, type IToken } from "chevrotain";
import { SignatureParser } from "./signature-parser.ts";
import { A_DECLARATION, A_VERB } from "./advice/scene.ts";
import * as t from "./tokens.ts";
import type * as tree from "./tree.ts";

/** The rules for declarations and statements. */
export class MissionParser extends SignatureParser {
  /** Chevrotain's checks of the grammar are slow, so only a test asks for them. */
  constructor(validate: boolean) {
    super(validate);
    this.performSelfAnalysis();
  }

  readonly file = this.RULE("file", (): tree.Declaration[] => this.lines(this.declaration, "file"));

  private readonly declaration = this.RULE("declaration", (): tree.Declaration =>
    this.OR<tree.Declaration>({
      ERR_MSG: A_DECLARATION,
      DEF: [
        {
          GATE: () =>
            !this.isAt(t.MapKeyword) || (this.isAt(t.Equals, 3) && !this.isAt(t.OpenBrace, 4)),
          ALT: () => this.SUBRULE(this.constant),
        },
        { ALT: () => this.SUBRULE(this.description) },
        { ALT: () => this.SUBRULE(this.import) },
        { ALT: () => this.SUBRULE(this.function) },
        { ALT: () => this.SUBRULE(this.formation) },
        { ALT: () => this.SUBRULE(this.mission) },
        { ALT: () => this.SUBRULE(this.extern) },
      ],
    }),
  );

  private readonly import = this.RULE("import_", (): tree.Import => {
    const start = this.CONSUME(t.Import).startOffset;
    return { kind: "import", path: this.SUBRULE(this.string), start, end: this.end };
  });

  private readonly constant = this.RULE("constant", (): tree.Constant => {
    const { image, startOffset: start } = this.OR<IToken>(
      [t.Let, t.Param, t.Target, t.Avoidance, t.MapKeyword].map((type) => ({
        ALT: () => this.CONSUME(type),
      })),
    );
    const name = this.SUBRULE(this.name);
    const type = this.OPTION({
      GATE: () => this.isAnnotated(),
      DEF: () => this.SUBRULE(this.annotation),
    });
    this.consumeMark(0, t.Equals);
    const value = this.SUBRULE(this.expression);
    const keyword = image as tree.Constant["keyword"];
    return { kind: "constant", keyword, name, type, value, start, end: this.end };
  });

  private readonly description = this.RULE("description", (): tree.Description => {
    const { image, startOffset: start } = this.OR<IToken>(
      [t.MapKeyword, t.Vehicle, t.Swarm].map((type) => ({ ALT: () => this.CONSUME(type) })),
    );
    const keyword = image as tree.Description["keyword"];
    const name = this.SUBRULE(this.name);
    const base = this.OPTION({
      GATE: () => keyword === "vehicle",
      DEF: () => this.SUBRULE(this.base),
    });
    const fields = this.SUBRULE(this.fields);
    return { kind: "description", keyword, name, base, fields, start, end: this.end };
  });

  private readonly fields = this.RULE("fields", (): tree.Block<tree.Argument> =>
    this.block(this.field, "fields"),
  );

  private readonly function = this.RULE("function", (): tree.FunctionDeclaration => {
    const start = this.CONSUME(t.Fn).startOffset;
    const name = this.SUBRULE(this.name);
    const parameters = this.SUBRULE(this.parameters);
    const result = this.OPTION(() => this.SUBRULE(this.annotation));
    this.CONSUME(t.Equals);
    const body = this.SUBRULE(this.expression);
    return { kind: "fn", name, parameters, result, body, start, end: this.end };
  });

  private readonly formation = this.RULE("formation_", (): tree.FormationDeclaration => {
    const start = this.CONSUME(t.Formation).startOffset;
    const name = this.SUBRULE(this.name);
    const parameters = this.OPTION(() => this.SUBRULE(this.parameters));
    const slots = this.OPTION2(() => {
      this.CONSUME(t.For);
      const index = this.SUBRULE2(this.name);
      this.CONSUME(t.Of);
      return { index, count: this.SUBRULE3(this.name) };
    });
    this.consumeMark(0, t.Equals);
    const body = this.SUBRULE(this.expression);
    return { kind: "formation", name, parameters, ...slots, body, start, end: this.end };
  });

  private readonly mission = this.RULE("mission_", (): tree.MissionDeclaration => {
    const start = this.CONSUME(t.Mission).startOffset;
    const name = this.SUBRULE(this.name);
    this.CONSUME(t.On);
    const map = this.SUBRULE2(this.name);
    return { kind: "mission", name, map, body: this.SUBRULE(this.body), start, end: this.end };
  });

  private readonly body = this.RULE("body", (): tree.Block<tree.Statement> =>
    this.block(this.statement, "statements"),
  );

  private readonly statement = this.RULE("statement", (): tree.Statement =>
    this.OR<tree.Statement>({
      ERR_MSG: "a step, such as `all land`",
      DEF: [
        { IGNORE_AMBIGUITIES: true, ALT: () => this.SUBRULE(this.grouping) },
        { IGNORE_AMBIGUITIES: true, ALT: () => this.SUBRULE(this.repeat) },
        { IGNORE_AMBIGUITIES: true, ALT: () => this.SUBRULE(this.require) },
        { IGNORE_AMBIGUITIES: true, ALT: () => this.SUBRULE(this.handler) },
        { ALT: () => this.SUBRULE(this.for) },
        // Of these only `let` may stand here, but the compiler can say so better.
        {
          GATE: () => this.isAt(t.Let) || this.isAt(t.Equals, 3),
          ALT: () => this.SUBRULE(this.constant),
        },
        { ALT: () => this.SUBRULE(this.step) },
      ],
    }),
  );

  private readonly step = this.RULE("step", (): tree.Step => {
    const depth = this.depth;
    let subject: tree.Expression = this.SUBRULE(this.name);
    this.MANY(() => {
      this.ACTION(() => this.deepen());
      subject = this.SUBRULE(this.index, { ARGS: [subject] });
    });
    this.depth = depth;
    const verb = this.OR({ ERR_MSG: A_VERB, DEF: [{ ALT: () => this.SUBRULE2(this.name) }] });
    const to = this.OPTION(() => this.CONSUME(t.To)) !== undefined;
    const object = this.OPTION2(() => this.SUBRULE(this.expression));
    const options = this.OPTION3(() => this.SUBRULE(this.fields));
    return {
      kind: "step",
      subject,
      verb,
      to,
      object,
      options,
      start: subject.start,
      end: this.end,
    };
  });

  private readonly grouping = this.RULE("grouping", (): tree.Grouping => {
    const { tokenType, startOffset: start } = this.OR([
      { ALT: () => this.CONSUME(t.Together) },
      { ALT: () => this.CONSUME(t.Sequence) },
    ]);
    const kind = tokenType === t.Together ? "together" : "sequence";
    return { kind, body: this.SUBRULE(this.body), start, end: this.end };
  });

  private readonly repeat = this.RULE("repeat_", (): tree.Repeat => {
    const start = this.CONSUME(t.Repeat).startOffset;
    const count = this.SUBRULE(this.expression);
    return { kind: "repeat", count, body: this.SUBRULE(this.body), start, end: this.end };
  });

  private readonly for = this.RULE("for_", (): tree.For => {
    const start = this.CONSUME(t.For).startOffset;
    const variable = this.SUBRULE(this.name);
    this.CONSUME(t.In);
    const source = this.SUBRULE(this.expression);
    return { kind: "for", variable, source, body: this.SUBRULE(this.body), start, end: this.end };
  });

  private readonly require = this.RULE("require_", (): tree.Require => {
    const start = this.CONSUME(t.Require).startOffset;
    return { kind: "require", condition: this.SUBRULE(this.condition), start, end: this.end };
  });

  private readonly handler = this.RULE("handler", (): tree.Handler => {
    const start = this.CONSUME(t.On).startOffset;
    const condition = this.SUBRULE(this.condition);
    return { kind: "handler", condition, body: this.SUBRULE(this.body), start, end: this.end };
  });

  private readonly condition = this.RULE("condition", (): tree.Condition => {
    const name = this.SUBRULE(this.name);
    const limit = this.OPTION(() => {
      // The compiler knows which comparison a stray `=` or `:` should be.
      const token = this.OR<IToken>(
        [t.Comparator, t.Equals, t.Colon].map((type) => ({ ALT: () => this.CONSUME(type) })),
      );
      const isComparator = token.tokenType !== t.Equals && token.tokenType !== t.Colon;
      const operator = this.ACTION(() => {
        const value = (isComparator ? token.tokenType.name : "==") as tree.Comparison;
        return { kind: "operator" as const, value, ...t.rangeOf(token) };
      });
      return { operator, value: this.SUBRULE(this.expression) };
    });
    return { kind: "condition", name, ...limit, start: name.start, end: this.end };
  });

  /** Tells `let gap: length = 1 m` from the slip `let gap: 1 m`. */
  private isAnnotated(): boolean {
    for (let ahead = 2; ahead < 100 && !this.isAt(t.Newline, ahead); ahead++) {
      if (this.isAt(t.Equals, ahead)) return true;
    }
    // A type that lacks its value.
    return this.isAt(t.Identifier, 2) && (this.isAt(t.Newline, 3) || this.isAt(EOF, 3));
  }
}
