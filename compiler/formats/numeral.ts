/** A decimal mark. */
export type Mark = "." | ",";

/** A number as a person wrote it, before its decimal mark is known. */
export interface Numeral {
  /** Its value by each decimal mark under which it is well formed, and NaN by the other. */
  ".": number;
  ",": number;
  /** Whether it has both marks, as "1,234.5" does. */
  grouped: boolean;
  /** The letters after it, in lower case. */
  unit: string;
}

const PLAIN = /^-?\d{1,15}$/;
/** The usual case: a point that cannot be grouping thousands. */
const POINTED = /^-?(?:0\.\d+|\d+\.(?:\d\d?|\d{4,}))$/;
const PARTS = /^([+-]?) ?([\d.][\d.,' ]*?)(e[+-]?\d+)? ?([a-z]{0,12})$/;
const FORMS: Record<Mark, RegExp> = {
  ".": /^(?:\d+|[1-9]\d{0,2}(?:[,' ]\d{3})+|(?=\.\d))(?:\.\d*)?$/,
  ",": /^(?:\d+|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d+)?$/,
};
const LONGEST = 100;

export function parseNumeral(field: string): Numeral | undefined {
  if (PLAIN.test(field))
    return { ".": Number(field), ",": Number(field), grouped: false, unit: "" };
  if (field.length > LONGEST) return undefined;
  if (POINTED.test(field)) return { ".": Number(field), ",": NaN, grouped: false, unit: "" };
  // Full-width digits, fixed spaces, and the dashes and apostrophes of word processors.
  const text = /[^ -~]/.test(field)
    ? field
        .normalize("NFKC")
        .replace(/[\u2010-\u2013\u2212]/g, "-")
        .replaceAll("’", "'")
    : field;
  const parts = PARTS.exec(text.toLowerCase());
  if (!parts) return undefined;
  const [, sign, digits, exponent = "", unit] = parts;
  const valueBy = (mark: Mark, others: RegExp): number =>
    FORMS[mark].test(digits)
      ? Number(sign + digits.replace(others, "").replace(",", ".") + exponent)
      : NaN;
  const [point, comma] = [valueBy(".", /[,' ]/g), valueBy(",", /[.' ]/g)];
  if (Number.isNaN(point) && Number.isNaN(comma)) return undefined;
  return { ".": point, ",": comma, grouped: digits.includes(".") && digits.includes(","), unit };
}

export function isNumeral(field: string): boolean {
  return parseNumeral(field) !== undefined;
}
