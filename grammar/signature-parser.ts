import { ExpressionParser } from "./expression-parser.ts";
import * as t from "./tokens.ts";
import type { Block, Extern, Name, Parameter, TypeExpression } from "./tree.ts";

/** The rules for types, parameters and `extern` declarations. */
export abstract class SignatureParser extends ExpressionParser {
  protected readonly name = this.RULE("name", (): Name => this.nameOf(this.CONSUME(t.Name)));

  protected readonly type = this.RULE("type", (): TypeExpression => {
    this.ACTION(() => this.deepen());
    const members = [this.SUBRULE(this.simpleType)];
    this.MANY(() => {
      this.CONSUME(t.Bar);
      members.push(this.SUBRULE2(this.simpleType));
    });
    this.ACTION(() => this.depth--);
    const { start } = members[0];
    return members.length === 1
      ? members[0]
      : { kind: "union-type", members, start, end: this.end };
  });

  private readonly simpleType = this.RULE("simpleType", (): TypeExpression => {
    const start = this.LA(1).startOffset;
    return this.OR<TypeExpression>({
      ERR_MSG: "a type, such as `length` or `[point]`",
      DEF: [
        {
          ALT: () => {
            this.CONSUME(t.OpenBracket);
            const element = this.SUBRULE(this.type);
            this.CONSUME(t.CloseBracket);
            return { kind: "list-type", element, start, end: this.end };
          },
        },
        {
          GATE: () => this.LA(1).image === "choice",
          ALT: () => {
            this.CONSUME(t.Identifier);
            this.CONSUME(t.OpenParenthesis);
            const words = this.commaSeparated(this.name);
            this.CONSUME(t.CloseParenthesis);
            return { kind: "choice-type", words, start, end: this.end };
          },
        },
        {
          ALT: () => {
            const modifier = this.OPTION({
              GATE: () => ["positive", "nonnegative"].includes(this.LA(1).image),
              DEF: () => this.SUBRULE(this.name),
            });
            const name = this.SUBRULE2(this.name);
            const limits = this.OPTION2({
              GATE: () => !this.isAt(t.Word, 2),
              DEF: () => {
                this.CONSUME(t.From);
                const least = this.SUBRULE(this.expression);
                this.CONSUME(t.To);
                return { least, most: this.SUBRULE2(this.expression) };
              },
            });
            return { kind: "named-type", modifier, name, ...limits, start, end: this.end };
          },
        },
      ],
    });
  });

  protected readonly annotation = this.RULE("annotation", (): TypeExpression => {
    this.CONSUME(t.Colon);
    return this.SUBRULE(this.type);
  });

  private readonly parameter = this.RULE("parameter", (): Parameter => {
    const name = this.SUBRULE(this.name);
    const optional = this.OPTION(() => this.CONSUME(t.Question)) !== undefined;
    const type = this.SUBRULE(this.annotation);
    const value = this.OPTION2(() => {
      this.CONSUME(t.Equals);
      return this.SUBRULE(this.expression);
    });
    return {
      kind: "parameter",
      name,
      optional,
      type,
      default: value,
      start: name.start,
      end: this.end,
    };
  });

  protected readonly parameters = this.RULE("parameters", (): Parameter[] => {
    this.CONSUME(t.OpenParenthesis);
    const parameters = this.commaSeparated(this.parameter);
    this.CONSUME(t.CloseParenthesis);
    return parameters;
  });

  protected readonly base = this.RULE("base", (): Name => {
    this.CONSUME(t.From);
    return this.SUBRULE(this.name);
  });

  private readonly options = this.RULE("options", (): Block<Parameter> =>
    this.block(this.parameter, "fields"),
  );

  protected readonly extern = this.RULE("extern_", (): Extern => {
    const start = this.CONSUME(t.Extern).startOffset;
    const role = this.nameOf(this.CONSUME(t.Word));
    const name = this.SUBRULE(this.name);
    const parameters = this.OPTION(() => this.SUBRULE(this.parameters));
    const result = this.OPTION2(() => this.SUBRULE(this.annotation));
    const base = this.OPTION3(() => this.SUBRULE(this.base));
    const models: Name[] = [];
    this.OPTION4(() => {
      this.CONSUME(t.For);
      this.AT_LEAST_ONE_SEP({
        SEP: t.Comma,
        ERR_MSG: "a vehicle model, such as `quadrotor`",
        DEF: () => models.push(this.SUBRULE2(this.name)),
      });
    });
    const options = this.OPTION5(() => this.SUBRULE(this.options));
    return {
      kind: "extern",
      role,
      name,
      parameters,
      result,
      base,
      models,
      options,
      start,
      end: this.end,
    };
  });
}
