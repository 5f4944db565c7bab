// The names of a drone's log variables and parameters. Their ids differ from build to build.
import type { Session } from "./link/session.ts";
import { type Table, tableEntry, tableSummary, type Variable } from "./protocol/queries.ts";

/** Seconds between looks at what other drones are still fetching. */
const GLANCE = 0.02;

export type Variables = ReadonlyMap<string, Variable>;

interface Download {
  variables: Map<string, Variable>;
  /** The ids that nobody has asked for, the lowest last. */
  wanted: number[];
  asked: number;
}

/** Drones with one firmware have one table, so each of them fetches only a share of it. */
export class Tables {
  private readonly downloads = new Map<string, Download>();

  /** Reads until all of `names` are found, or the table ends. */
  async fetch(session: Session, table: Table, names: readonly string[]): Promise<Variables> {
    const { count, checksum } = await session.ask(tableSummary(table));
    const key = `${table}/${count}/${checksum}`;
    if (!this.downloads.has(key)) {
      const wanted = Array.from({ length: count }, (_, at) => count - 1 - at);
      this.downloads.set(key, { variables: new Map(), wanted, asked: 0 });
    }
    const download = this.downloads.get(key)!;
    const { variables, wanted } = download;
    while (wanted.length + download.asked > 0 && !names.every((name) => variables.has(name))) {
      if (wanted.length > 0) await fetchNext(session, table, download);
      else await session.pause(GLANCE);
    }
    return variables;
  }
}

async function fetchNext(session: Session, table: Table, download: Download): Promise<void> {
  const id = download.wanted.pop()!;
  download.asked++;
  try {
    const variable = await session.ask(tableEntry(table, id));
    if (variable.type) download.variables.set(variable.name, variable);
  } catch (error) {
    download.wanted.push(id);
    throw error;
  } finally {
    download.asked--;
  }
}
