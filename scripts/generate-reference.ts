import { format } from "prettier";
import { type Declared, type DeclaredParameter, listDeclarations } from "../compiler/reference.ts";
import { STDLIB } from "../stdlib/index.ts";

export const REFERENCE = "docs/stdlib.md";

interface Section {
  title: string;
  /** Its source in stdlib/, without the extension. */
  file: string;
  /** By default, a heading for each declaration. */
  layOut?: (declarations: Declared[]) => string[];
  /** Its declarations have no headings to link to. */
  tabular?: boolean;
}

const SECTIONS: Section[] = [
  { title: "Steps", file: "steps", layOut: describeSteps },
  { title: "Formations", file: "formations" },
  { title: "Shapes and places", file: "shapes" },
  { title: "Fields", file: "blocks" },
  { title: "Vehicles", file: "vehicles", layOut: describeVehicles },
  { title: "Planners and smoothing", file: "backends" },
  { title: "Controls", file: "controls" },
  { title: "Avoidance", file: "avoidance" },
  { title: "Loading files", file: "files" },
  { title: "Colours", file: "colours", layOut: tabulate, tabular: true },
  { title: "Mathematics", file: "mathematics", layOut: tabulate, tabular: true },
  { title: "Hardware", file: "hardware" },
];

const INTRODUCTION = `<!-- Written by \`npm run reference\` from the doc comments in stdlib/. Edit those. -->

# The standard library

Every mission can use these names with no import, and a name of your own shadows them.
[The language](language.md#functions-and-types) explains the types. A signature begins with the kind of
thing that it declares. A parameter marked \`?\` may be left out, and any can be given by name.`;

/** The steps whose object reads best after `to`. The language allows it before any. */
const TAKE_TO = new Set(["takeoff", "move"]);

export function generateReference(): Promise<string> {
  const all = listDeclarations();
  const paths = new Set(SECTIONS.map(pathOf));
  const stray = STDLIB.find(({ file }) => !paths.has(file));
  if (stray) throw new Error(`${stray.file} has no section in the reference`);

  const within = (section: Section): Declared[] =>
    all.filter(({ file }) => file === pathOf(section));
  const index = SECTIONS.map((section) => [
    link(section.title),
    within(section)
      .filter(({ kind }) => kind !== "options")
      .map(({ name }) => (section.tabular ? code(name) : link(code(name))))
      .join(" "),
  ]);
  const bodies = SECTIONS.flatMap((section) => [
    `## ${section.title}`,
    `${openingCommentOf(section)} The source is [${pathOf(section)}](../${pathOf(section)}).`,
    ...(section.layOut?.(within(section)) ?? within(section).flatMap(describe)),
  ]);
  const page = [INTRODUCTION, table(["Section", "Names"], index), ...bodies].join("\n\n");
  return format(page, { parser: "markdown" });
}

function pathOf({ file }: Section): string {
  return `stdlib/${file}.mission`;
}

function openingCommentOf(section: Section): string {
  const text = STDLIB.find(({ file }) => file === pathOf(section))?.text ?? "";
  return (/^(?:\/\/ .*\r?\n)*/.exec(text)?.[0] ?? "").replaceAll(/^\/\/ |\r/gm, "").trim();
}

function describe(declared: Declared): string[] {
  const { kind, name, documentation, parameters, options } = declared;
  const usage = kind === "fields" ? `${name} NAME { … }` : signatureOf(declared);
  return [
    `### ${code(name)}`,
    code(usage),
    documentation,
    ...(parameters.some((each) => each.documentation) ? [listOf("Parameter", parameters)] : []),
    ...(options.length > 0 ? [listOf("Field", options)] : []),
  ];
}

/** Where a table gives the types, the names alone are easier to take in. */
function signatureOf({ kind, name, signature, parameters }: Declared): string {
  if (!parameters.some(({ documentation }) => documentation)) return `${kind} ${signature}`;
  const names = parameters.map((each) => (each.required ? each.name : `${each.name}?`));
  return `${kind} ${name}(${names.join(", ")}${signature.slice(signature.lastIndexOf(")"))}`;
}

/** Options that steps share are listed once, after the steps. */
function describeSteps(declarations: Declared[]): string[] {
  const sets = declarations.filter(({ kind }) => kind === "options");
  const steps = declarations.filter(({ kind }) => kind !== "options");
  return [
    ...steps.flatMap((step) => describeStep(step, sets)),
    ...sets.flatMap(({ name, documentation, options }) => [
      `### ${code(name)}`,
      documentation,
      listOf("Option", options),
    ]),
  ];
}

function describeStep(step: Declared, sets: Declared[]): string[] {
  const { kind, name, documentation, parameters, options, models } = step;
  const has = (list: DeclaredParameter[], option: DeclaredParameter): boolean =>
    list.some((each) => each.name === option.name && each.documentation === option.documentation);
  const shared = sets.findLast((set) => set.options.every((option) => has(options, option)));
  const own = options.filter((option) => !has(shared?.options ?? [], option));
  const objects = parameters.map((object) => ({ ...object, name: object.name.toUpperCase() }));
  const usage = [
    `ROBOTS ${name}`,
    ...(TAKE_TO.has(name) ? ["to"] : []),
    ...objects.map((object) => object.name),
    ...(options.length > 0 ? ["{ … }"] : []),
  ];
  const notes = [
    ...(kind === "action" ? ["It is an `action`."] : []),
    ...(models.length > 0 ? [`It is for a ${models.map(code).join(" or a ")} only.`] : []),
    ...(shared ? [`It takes the ${link(code(shared.name))} options.`] : []),
  ];
  const rows = [...objects, ...own];
  return [
    `### ${code(name)}`,
    code(usage.join(" ")),
    [documentation, ...notes].join("\n"),
    ...(rows.length > 0 ? [listOf(objects.length > 0 ? "Object or option" : "Option", rows)] : []),
  ];
}

/** Side by side, since one looks a vehicle up to choose among them. */
function describeVehicles(vehicles: Declared[]): string[] {
  const fields = listDeclarations().find(
    ({ kind, name }) => kind === "fields" && name === "vehicle",
  );
  const rows = (fields?.options ?? []).map(({ name }) => [
    code(name),
    ...vehicles.map(({ options }) => {
      const value = options.find((option) => option.name === name)?.default;
      return value === undefined ? "" : code(value);
    }),
  ]);
  return [
    table([link("Field", "vehicle"), ...vehicles.map(({ name }) => code(name))], rows),
    ...vehicles.flatMap(({ name, documentation }) => [`### ${code(name)}`, documentation]),
  ];
}

function tabulate(declarations: Declared[]): string[] {
  const rows = declarations.map(({ signature, documentation }) => [code(signature), documentation]);
  return [table(["Name", "Gives"], rows)];
}

function listOf(heading: string, parameters: DeclaredParameter[]): string {
  const rows = parameters.map(({ name, type, required, default: value, documentation }) => [
    code(name),
    code(type),
    value === undefined ? (required ? "required" : "") : code(value),
    documentation,
  ]);
  return table([heading, "Type", "Default", "Meaning"], rows);
}

function table(header: string[], rows: string[][]): string {
  const cell = (text: string): string => text.replaceAll("\n", " ").replaceAll("|", "\\|");
  return [header, header.map(() => "-"), ...rows]
    .map((row) => `| ${row.map(cell).join(" | ")} |`)
    .join("\n");
}

function link(text: string, heading = text): string {
  return `[${text}](#${heading.toLowerCase().replaceAll("`", "").replaceAll(" ", "-")})`;
}

function code(text: string): string {
  return `\`${text}\``;
}
