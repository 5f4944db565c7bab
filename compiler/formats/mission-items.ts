// The items of a ground station's mission, from either of QGroundControl's kinds of file.
import { malformed } from "./file.ts";
import { parseJson } from "./json.ts";
import { parseDecimal, quote, splitLines } from "./text.ts";

export interface MissionItem {
  command: number;
  frame: number;
  /** Four parameters, then latitude, longitude and altitude. One that is not given is NaN. */
  values: number[];
  /** For a message: "item 3". */
  label: string;
  line?: number;
}

const FIELDS = 12;
const WAYPOINT = 16;

/** Version 110 begins with the home, which is left out. */
export function parseTextItems(text: string): MissionItem[] {
  const rows = splitLines(text)
    .map((row, at) => ({ row: row.trim(), line: at + 1 }))
    .filter(({ row }) => row !== "" && !row.startsWith("#"));
  const [, version] = /^QGC\s+WPL\s+(1[12]0)\s*$/i.exec(rows[0]?.row ?? "") ?? [];
  if (version === undefined) {
    throw malformed("this is neither a `.plan` nor a waypoint file that begins `QGC WPL 110`", {
      line: rows[0]?.line,
      hint: "for a table of points in metres, use `load_points`",
    });
  }
  const items = rows.slice(1).map(({ row, line }, at): MissionItem => {
    const fields = row.split(/\s+/, FIELDS + 1);
    if (fields.length !== FIELDS) {
      const count = fields.length > FIELDS ? "more" : fields.length;
      throw malformed(`a row has ${FIELDS} fields, and this one has ${count}`, { line });
    }
    const [index, , frame, command, ...values] = fields.map((field, column) => {
      const value = parseDecimal(field);
      if (column < 4 ? Number.isInteger(value) : Number.isFinite(value) || /^-?nan$/i.test(field))
        return value;
      throw malformed(`${quote(field)} is not a${column < 4 ? " whole" : ""} number`, { line });
    });
    if (index !== at) {
      const hint = "rows are numbered from 0 in order: one may be missing, or there twice";
      throw malformed(`this is row ${at}, and is numbered ${index}`, { line, hint });
    }
    return { command, frame, values: values.slice(0, 7), label: `item ${index}`, line };
  });
  return version === "110" && items[0]?.command === WAYPOINT ? items.slice(1) : items;
}

export function parsePlanItems(text: string): MissionItem[] {
  const root = Object(parseJson(text));
  if (root.fileType !== "Plan" || !Array.isArray(root.mission?.items)) {
    throw malformed(
      'this is not a QGroundControl plan, which has the `fileType` "Plan" and a `mission` with `items`',
    );
  }
  if (root.version !== 1)
    throw malformed(`the plan is of version ${quote(String(root.version))}, and only 1 is known`);
  return (root.mission.items as unknown[]).flatMap((entry, at) => {
    const label = `item ${at + 1}`;
    const { type, complexItemType, TransectStyleComplexItem: pattern } = Object(entry);
    if (type !== "ComplexItem") return simpleItem(entry, label);
    // A survey or a corridor holds the items that it stands for.
    if (Array.isArray(pattern?.Items)) {
      return (pattern.Items as unknown[]).map((each, part) =>
        simpleItem(each, `part ${part + 1} of ${label}`),
      );
    }
    throw malformed(
      `${label} is a ${quote(String(complexItemType))}, whose waypoints are not in the file`,
      {
        hint: "upload the plan to a vehicle, download it again and save that: it then has plain waypoints",
      },
    );
  });
}

/** Old files keep the place apart from the four parameters. */
function simpleItem(entry: unknown, label: string): MissionItem {
  const { command, frame, params, coordinate = [] } = Object(entry);
  const values: unknown[] =
    Array.isArray(params) && Array.isArray(coordinate) ? [...params, ...coordinate] : [];
  const isValue = (value: unknown): boolean => value === null || typeof value === "number";
  if (
    !Number.isInteger(command) ||
    !Number.isInteger(frame) ||
    values.length !== 7 ||
    !values.every(isValue)
  ) {
    throw malformed(
      `${label} needs a \`command\`, a \`frame\`, and seven numbers or nulls as its \`params\``,
    );
  }
  return { command, frame, values: values.map((value) => (value as number | null) ?? NaN), label };
}
