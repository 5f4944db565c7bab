import type { IOrAlt, IToken } from "chevrotain";
import { RecoveringParser } from "./recovering-parser.ts";
import { A_VALUE } from "./advice/scene.ts";
import * as t from "./tokens.ts";
import type * as tree from "./tree.ts";
import { isUnitName } from "./units.ts";

/** How tightly each operator binds. Only `^` groups from the right. */
const PRECEDENCE = {
  at: 1,
  or: 2,
  and: 3,
  not: 4,
  "<": 5,
  "<=": 5,
  ">": 5,
  ">=": 5,
  "==": 5,
  "!=": 5,
  "..": 6,
  "+": 7,
  "-": 7,
  "*": 8,
  "/": 8,
  sign: 9,
  "^": 10,
} as const;

function operatorOf({ tokenType }: IToken): tree.Binary["operator"] {
  return tokenType.name as tree.Binary["operator"];
}

/** The rules for values, types and parameters. */
export abstract class ExpressionParser extends RecoveringParser {
  /** Takes only operators that bind at least as tightly as `least`. */
  readonly expression = this.RULE("expression", (least: number = 0): tree.Expression => {
    const depth = this.depth;
    this.ACTION(() => this.deepen());
    let left = this.SUBRULE(this.operand);
    this.MANY({
      GATE: () => PRECEDENCE[operatorOf(this.LA(1))] >= least,
      DEF: () => {
        const operator = operatorOf(this.CONSUME(t.Infix));
        this.ACTION(() => this.deepen());
        const tighter = operator === "^" ? PRECEDENCE.sign : PRECEDENCE[operator] + 1;
        const right = this.SUBRULE(this.expression, { ARGS: [tighter] });
        left = { kind: "binary", operator, left, right, start: left.start, end: this.end };
      },
    });
    this.depth = depth;
    return left;
  });

  private readonly operands: IOrAlt<tree.Expression>[] = [
    { ALT: () => this.SUBRULE(this.measure) },
    { ALT: () => this.SUBRULE(this.reference) },
    { ALT: () => this.SUBRULE(this.string) },
    { ALT: () => this.SUBRULE(this.boolean) },
    { ALT: () => this.SUBRULE(this.unary) },
    { ALT: () => this.SUBRULE(this.conditional) },
  ];

  private readonly operand = this.RULE("operand", (): tree.Expression => {
    let target = this.OR({ DEF: this.operands, ERR_MSG: A_VALUE });
    this.MANY({
      // After a space, `[` more likely starts the next item of a list that lacks a comma.
      GATE: () => this.adjoins(),
      DEF: () => {
        this.ACTION(() => this.deepen());
        target = this.OR2([
          { ALT: () => this.SUBRULE(this.index, { ARGS: [target] }) },
          { ALT: () => this.SUBRULE(this.member, { ARGS: [target] }) },
        ]);
      },
    });
    return target;
  });

  protected readonly index = this.RULE("index", (target: tree.Expression): tree.Expression => {
    this.CONSUME(t.OpenBracket);
    const index = this.SUBRULE(this.expression);
    this.CONSUME(t.CloseBracket);
    return this.ACTION(() => ({
      kind: "index",
      target,
      index,
      start: target.start,
      end: this.end,
    }));
  });

  private readonly member = this.RULE("member", (target: tree.Expression): tree.Expression => {
    this.CONSUME(t.Dot);
    const member = this.nameOf(this.CONSUME(t.Word));
    return this.ACTION(() => ({
      kind: "member",
      target,
      member,
      start: target.start,
      end: this.end,
    }));
  });

  private readonly unary = this.RULE("unary", (): tree.Unary => {
    const token = this.OR([
      { ALT: () => this.CONSUME(t.Sign) },
      { ALT: () => this.CONSUME(t.Not) },
    ]);
    const operator = this.ACTION(() => token.tokenType.name as tree.Unary["operator"]);
    const operand = this.SUBRULE(this.expression, {
      ARGS: [operator === "not" ? PRECEDENCE.not : PRECEDENCE.sign],
    });
    return { kind: "unary", operator, operand, start: token.startOffset, end: this.end };
  });

  private readonly conditional = this.RULE("conditional", (): tree.Conditional => {
    const start = this.CONSUME(t.If).startOffset;
    const condition = this.SUBRULE(this.expression);
    this.CONSUME(t.Then);
    const consequent = this.SUBRULE2(this.expression);
    this.CONSUME(t.Else);
    const alternative = this.SUBRULE3(this.expression);
    return { kind: "if", condition, consequent, alternative, start, end: this.end };
  });

  protected readonly string = this.RULE("string", (): tree.Literal<"string", string> => {
    const token = this.CONSUME(t.StringLiteral);
    return { kind: "string", value: token.image.slice(1, -1), ...t.rangeOf(token) };
  });

  private readonly boolean = this.RULE("boolean", (): tree.Expression => {
    const token = this.CONSUME(t.Truth);
    return { kind: "boolean", value: token.tokenType === t.True, ...t.rangeOf(token) };
  });

  private readonly reference = this.RULE("reference", (): tree.Expression => {
    const callee = this.nameOf(this.CONSUME(t.Name));
    const call = this.OPTION((): tree.Call => {
      this.CONSUME(t.OpenParenthesis);
      const items = this.commaSeparated(this.argument);
      this.CONSUME(t.CloseParenthesis);
      return { kind: "call", callee, arguments: items, start: callee.start, end: this.end };
    });
    return call ?? callee;
  });

  private readonly argument = this.RULE("argument", (): tree.Argument =>
    this.OR({
      ERR_MSG: A_VALUE,
      DEF: [
        {
          GATE: () => this.isAt(t.Colon, 2) || this.isAt(t.Equals, 2),
          ALT: () => this.SUBRULE(this.field),
        },
        {
          ALT: (): tree.Argument => {
            const value = this.SUBRULE(this.expression);
            return { kind: "argument", value, start: value.start, end: this.end };
          },
        },
      ],
    }),
  );

  protected readonly field = this.RULE("field", (): tree.Argument => {
    const label = this.nameOf(this.CONSUME(t.Word));
    this.consumeMark(0, t.Colon);
    const value = this.SUBRULE(this.expression);
    return { kind: "argument", label, value, start: label.start, end: this.end };
  });

  private readonly measurables: IOrAlt<tree.Expression>[] = [
    {
      ALT: () => {
        const { image, startOffset: start } = this.CONSUME(t.NumberLiteral);
        const value = Number(image) || Number(image.replaceAll("_", "").replace("−", "-"));
        return { kind: "number", value, start, end: start + image.length };
      },
    },
    { ALT: () => this.SUBRULE(this.tuple) },
    { ALT: () => this.SUBRULE(this.list) },
  ];

  private readonly measure = this.RULE("measure", (): tree.Expression => {
    const value = this.OR(this.measurables);
    const unit = this.OPTION({
      // Any word is taken for a unit, so that `2 meters` gets a suggestion, unless it is a label.
      GATE: () =>
        this.isAt(t.UnitWord) &&
        (isUnitName(this.LA(1).image) ||
          !this.isAt(t.Identifier) ||
          !(this.isAt(t.Colon, 2) || this.isAt(t.OpenParenthesis, 2))),
      DEF: () => this.SUBRULE(this.unit),
    });
    return unit ? { kind: "measure", value, unit, start: value.start, end: unit.end } : value;
  });

  private readonly unit = this.RULE("unit", (): tree.Unit => {
    const start = this.LA(1).startOffset;
    const factors = [this.SUBRULE(this.factor)];
    this.MANY({
      // `m/s` is a unit, and `deg/n` a division.
      GATE: () =>
        this.adjoins() &&
        this.adjoins(2) &&
        isUnitName(this.LA(2).image) &&
        !this.isAt(t.OpenParenthesis, 3),
      DEF: () => {
        this.CONSUME(t.Slash);
        const { name, power } = this.SUBRULE2(this.factor);
        factors.push({ name, power: -power });
      },
    });
    return { kind: "unit", factors, start, end: this.end };
  });

  private readonly factor = this.RULE("factor", (): tree.Unit["factors"][number] => {
    const { tokenType, image } = this.CONSUME(t.UnitWord);
    const power = this.OPTION({
      GATE: () => this.adjoins() && (this.isAt(t.Squared) || this.isAt(t.NumberLiteral, 2)),
      DEF: () =>
        this.OR([
          { ALT: () => this.CONSUME(t.Squared) && 2 },
          { ALT: () => this.CONSUME(t.Caret) && Number(this.CONSUME(t.NumberLiteral).image) },
        ]),
    });
    return { name: tokenType === t.Degree ? "deg" : image, power: power ?? 1 };
  });

  private readonly tuple = this.RULE("tuple", (): tree.Expression => {
    const start = this.CONSUME(t.OpenParenthesis).startOffset;
    const items = this.commaSeparated(this.expression);
    this.CONSUME(t.CloseParenthesis);
    return items.length === 1
      ? { kind: "parentheses", value: items[0], start, end: this.end }
      : { kind: "tuple", items, start, end: this.end };
  });

  private readonly list = this.RULE("list", (): tree.Expression => {
    const start = this.CONSUME(t.OpenBracket).startOffset;
    const content = this.OR<
      Omit<tree.Comprehension, keyof tree.Range> | Omit<tree.Items<"list">, keyof tree.Range>
    >([
      {
        ALT: () => {
          this.CONSUME(t.For);
          const variable = this.nameOf(this.CONSUME(t.Name));
          this.CONSUME(t.In);
          const source = this.SUBRULE(this.expression);
          this.CONSUME(t.Colon);
          const body = this.SUBRULE2(this.expression);
          this.OPTION(() => this.CONSUME(t.Comma));
          return { kind: "comprehension", variable, source, body };
        },
      },
      { ALT: () => ({ kind: "list", items: this.commaSeparated(this.expression) }) },
    ]);
    this.CONSUME(t.CloseBracket);
    return { ...content, start, end: this.end };
  });

  /** Whether a token ahead follows the one before it with no space. */
  protected adjoins(ahead = 1): boolean {
    return t.endOf(this.LA(ahead - 1)) === this.LA(ahead).startOffset;
  }
}
