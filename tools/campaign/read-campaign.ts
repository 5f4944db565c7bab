// Reads a campaign's file back, whatever has been done to its layout, and believes none of it.
import { FormatError, type Place, type ReadFile } from "../../compiler/formats/file.ts";
import { parseJson } from "../../compiler/formats/json.ts";
import { LIMITS } from "../../compiler/formats/limits.ts";
import { parseTextFile, quote } from "../../compiler/formats/text.ts";
import { MODELS } from "../../runtime/drivers/sim/choose-model.ts";
import {
  checksumOf,
  type Conditions,
  type Row,
  runsOf,
  type Setup,
  type Shard,
} from "./campaign.ts";
import { MOST_RUNS } from "./limits.ts";

/** What a file says, without the summary, which follows from it. */
export interface Part {
  path: string;
  setup: Setup;
  shard: Shard;
  rows: Row[];
}

/** Gives a value back in the form in which Skein writes it. `place` is its path in the JSON. */
type Reader<Value> = (value: unknown, place: string) => Value;

function damaged(problem: string, place?: Place): FormatError {
  const hint = "copy it again from where it was written, or run that shard again";
  return new FormatError("damaged-file", `the file is damaged: ${problem}`, { ...place, hint });
}

function checked<Value>(wanted: string, fits: (value: unknown) => boolean): Reader<Value> {
  return (value, place) => {
    if (fits(value)) return value as Value;
    throw damaged(`${place} ${value === undefined ? "is missing" : `must be ${wanted}`}`);
  };
}

const text = checked<string>("a text", (value) => typeof value === "string");
const flag = checked<boolean>("true or false", (value) => typeof value === "boolean");
const number = checked<number>("a finite number", Number.isFinite);
const count = checked<number>(
  `a whole number from 1 to ${MOST_RUNS}`,
  (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MOST_RUNS,
);
const anyList = checked<unknown[]>("a list", Array.isArray);
const anyRecord = checked<Record<string, unknown>>("an object", (value) => value instanceof Object);

function orNull<Value>(read: Reader<Value>): Reader<Value | null> {
  return (value, place) => (value === null ? null : read(value, place));
}

function listOf<Item>(read: Reader<Item>): Reader<Item[]> {
  return (value, place) =>
    anyList(value, place).map((item, index) => read(item, `${place}/${index}`));
}

function recordOf<Shape>(fields: { [Key in keyof Shape]: Reader<Shape[Key]> }): Reader<Shape> {
  const readers = Object.entries<Reader<unknown>>(fields);
  return (value, place) => {
    const given = anyRecord(value, place);
    const entries = readers.map(([key, read]) => [key, read(given[key], `${place}/${key}`)]);
    return Object.fromEntries(entries) as Shape;
  };
}

const readSetup = recordOf<Setup>({
  planSha256: text,
  pluginSha256: listOf(text),
  skein: text,
  mission: text,
  robots: number,
  plannedDuration: number,
  rehearsedLegs: number,
  seed: number,
  runs: count,
  conditions: recordOf<Conditions>({
    model: checked("the name of a model", (value) => MODELS.some((model) => model === value)),
    latency: number,
    noise: number,
    loss: number,
    wind: number,
    guard: flag,
    live: flag,
    battery: number,
    cuts: listOf(recordOf({ robot: text, time: number })),
  }),
  arguments: listOf(text),
});

const readShard = recordOf<Shard>({ index: count, count });

const readRow = recordOf<Row>({
  run: count,
  seed: number,
  ok: flag,
  completed: flag,
  duration: number,
  separation: orNull(number),
  clearance: orNull(number),
  gap: orNull(number),
  trackingError: number,
  strayed: flag,
  interventions: number,
  cause: orNull(text),
  message: orNull(text),
});

/** Throws a `FormatError` that names the file. */
export function readCampaign(path: string, read: ReadFile): Part {
  return { path, ...parseTextFile(path, read, LIMITS.gridBytes, parseCampaign) };
}

function parseCampaign(json: string): Omit<Part, "path"> {
  const data = parseDocument(json);
  const setup = readSetup(data, "");
  const shard = readShard(data.shard, "/shard");
  const rows = listOf(readRow)(data.rows, "/rows");
  if (shard.index > shard.count || shard.count > setup.runs) {
    throw damaged(`${setup.runs} runs have no shard ${shard.index}/${shard.count}`);
  }
  const runs = runsOf(setup.runs, shard);
  if (rows.length !== runs.length) {
    throw damaged(`/rows must hold ${runs.length} runs, and holds ${rows.length}`);
  }
  const stray = rows.findIndex(({ run }, index) => run !== runs[index]);
  if (stray >= 0) throw damaged(`/rows/${stray}/run must be ${runs[stray]}`);
  if (text(data.checksum, "/checksum") !== checksumOf(setup, shard, rows)) {
    throw damaged("its checksum does not match, so a value in it has been changed");
  }
  return { setup, shard, rows };
}

function parseDocument(json: string): Record<string, unknown> {
  let data: Record<string, unknown>;
  try {
    data = Object(JSON.parse(json));
  } catch {
    throw damaged("it is not valid JSON, and may have been cut short", placeOfFault(json));
  }
  const { format, version } = data;
  if (format !== "skein-campaign") {
    const found = typeof format === "string" ? quote(format) : "missing";
    throw new FormatError("wrong-format", `this is not a campaign's file: its format is ${found}`, {
      hint: "give the files that `skein sim --runs N --shard k/n` writes",
    });
  }
  if (typeof version === "number" && version > 1) {
    const message = `this campaign's file has version ${version} and needs a newer Skein: this one reads version 1`;
    throw new FormatError("newer-format", message, {
      hint: "merge with the Skein that ran the shards",
    });
  }
  if (version !== 1) throw damaged("/version must be 1");
  return data;
}

/** A campaign may hold more values than `parseJson` allows, and then the place goes unsaid. */
function placeOfFault(json: string): Place {
  try {
    parseJson(json);
    return {};
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { line: error.line, column: error.column };
  }
}
