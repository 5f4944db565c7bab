/** Offsets into the text, in UTF-16 code units. The end is excluded. */
export interface Range {
  start: number;
  end: number;
}

/** A whole file. Whatever the text, there is one: what cannot be read becomes a `Broken` node. */
export interface SourceFile extends Range {
  kind: "file";
  declarations: Declaration[];
  /** In source order. */
  comments: Comment[];
}

export interface Comment extends Range {
  kind: "comment";
  /** With its slashes. */
  text: string;
}

/** Text that a syntax error made unreadable. */
export interface Broken extends Range {
  kind: "broken";
  /** The names that it may have been meant to declare. */
  names: string[];
}

export interface Name extends Range {
  kind: "name";
  text: string;
}

export interface Literal<Kind, Content> extends Range {
  kind: Kind;
  value: Content;
}

/** `m/s^2` has the factors m to the 1 and s to the -2. */
export interface Unit extends Range {
  kind: "unit";
  factors: { name: string; power: number }[];
}

/** A number, tuple or list with a unit after it. */
export interface Measure extends Range {
  kind: "measure";
  value: Expression;
  unit: Unit;
}

export interface Parentheses extends Range {
  kind: "parentheses";
  value: Expression;
}

export interface Items<Kind> extends Range {
  kind: Kind;
  items: Expression[];
}

export interface Comprehension extends Range {
  kind: "comprehension";
  variable: Name;
  source: Expression;
  body: Expression;
}

export type Arithmetic = "+" | "-" | "*" | "/" | "^";
export type Comparison = "<" | "<=" | ">" | ">=" | "==" | "!=";

export interface Unary extends Range {
  kind: "unary";
  operator: "-" | "+" | "not";
  operand: Expression;
}

export interface Binary extends Range {
  kind: "binary";
  operator: Arithmetic | Comparison | "and" | "or" | ".." | "at";
  left: Expression;
  right: Expression;
}

export interface Conditional extends Range {
  kind: "if";
  condition: Expression;
  consequent: Expression;
  alternative: Expression;
}

export interface Call extends Range {
  kind: "call";
  callee: Name;
  arguments: Argument[];
}

/** An argument of a call, or a line of a `{ }` block, which always has a label. */
export interface Argument extends Range {
  kind: "argument";
  label?: Name;
  value: Expression;
}

/** A slice is an index by a range. */
export interface Index extends Range {
  kind: "index";
  target: Expression;
  index: Expression;
}

export interface Member extends Range {
  kind: "member";
  target: Expression;
  member: Name;
}

export type Expression =
  | Literal<"number", number>
  | Literal<"string", string>
  | Literal<"boolean", boolean>
  | Name
  | Measure
  | Parentheses
  | Items<"tuple">
  | Items<"list">
  | Comprehension
  | Unary
  | Binary
  | Conditional
  | Call
  | Index
  | Member
  | Broken;

export type TypeExpression =
  /** `length`, `positive length`, `integer from 1 to 16` */
  | (Range & {
      kind: "named-type";
      modifier?: Name;
      name: Name;
      least?: Expression;
      most?: Expression;
    })
  /** `[point]` */
  | (Range & { kind: "list-type"; element: TypeExpression })
  /** `choice(order, nearest)` */
  | (Range & { kind: "choice-type"; words: Name[] })
  /** `angle | point` */
  | (Range & { kind: "union-type"; members: TypeExpression[] });

export interface Parameter extends Range {
  kind: "parameter";
  name: Name;
  /** Written `name?: type`: it may be left out, and has no default. */
  optional: boolean;
  type: TypeExpression;
  default?: Expression;
}

/** From brace to brace. */
export interface Block<Item> extends Range {
  kind: "block";
  items: (Item | Broken)[];
}

export interface Step extends Range {
  kind: "step";
  subject: Expression;
  verb: Name;
  to: boolean;
  object?: Expression;
  options?: Block<Argument>;
}

export interface Grouping extends Range {
  kind: "together" | "sequence";
  body: Block<Statement>;
}

export interface Repeat extends Range {
  kind: "repeat";
  count: Expression;
  body: Block<Statement>;
}

export interface For extends Range {
  kind: "for";
  variable: Name;
  source: Expression;
  body: Block<Statement>;
}

/** `separation >= 25 cm`, `battery < 20 %`, `link_lost` */
export interface Condition extends Range {
  kind: "condition";
  name: Name;
  operator?: Literal<"operator", Comparison>;
  value?: Expression;
}

export interface Require extends Range {
  kind: "require";
  condition: Condition;
}

export interface Handler extends Range {
  kind: "handler";
  condition: Condition;
  body: Block<Statement>;
}

export type Statement = Step | Grouping | Repeat | For | Require | Handler | Constant;

export interface Import extends Range {
  kind: "import";
  path: Literal<"string", string>;
}

/** `KEYWORD NAME = value` */
export interface Constant extends Range {
  kind: "constant";
  keyword: "let" | "param" | "target" | "avoidance" | "map";
  name: Name;
  type?: TypeExpression;
  value: Expression;
}

export interface FunctionDeclaration extends Range {
  kind: "fn";
  name: Name;
  parameters: Parameter[];
  result?: TypeExpression;
  body: Expression;
}

export interface FormationDeclaration extends Range {
  kind: "formation";
  name: Name;
  parameters?: Parameter[];
  /** `for index of count`: the body then gives one robot's offset. */
  index?: Name;
  count?: Name;
  body: Expression;
}

/** `KEYWORD NAME { fields }` */
export interface Description extends Range {
  kind: "description";
  keyword: "map" | "vehicle" | "swarm";
  name: Name;
  base?: Name;
  fields: Block<Argument>;
}

export interface MissionDeclaration extends Range {
  kind: "mission";
  name: Name;
  map: Name;
  body: Block<Statement>;
}

/** `extern ROLE NAME(parameters): result from base for models { options }` */
export interface Extern extends Range {
  kind: "extern";
  role: Name;
  name: Name;
  parameters?: Parameter[];
  result?: TypeExpression;
  base?: Name;
  /** The vehicle models that it suits. With none, it suits all. */
  models: Name[];
  options?: Block<Parameter>;
}

export type NamedDeclaration =
  Constant | FunctionDeclaration | FormationDeclaration | Description | MissionDeclaration | Extern;

export type Declaration = NamedDeclaration | Import | Broken;

export type Node =
  | SourceFile
  | Declaration
  | Statement
  | Expression
  | TypeExpression
  | Block<Statement | Argument | Parameter>
  | Argument
  | Parameter
  | Condition
  | Unit
  | Literal<"operator", Comparison>;
