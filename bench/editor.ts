// How soon the built language server answers, over its real protocol, and what it holds after many edits.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import * as protocol from "vscode-languageserver/node";

const [EDITS, SAMPLES, LINES] = [5000, 300, 1000];
/** Milliseconds between keystrokes. */
const TYPING = 20;
const [LONG, LARGE] = ["long", "large"].map((name) => `untitled:${name}`);
const HEAP = `data:text/javascript,process.on("SIGUSR2", () => (gc(), console.error(process.memoryUsage().heapUsed, process.memoryUsage().rss)));`;

/** A fifth of it declarations, and the rest steps with options. */
function longMission(): string[] {
  const lines = [
    "map hall { bounds: box((-20, -20, 0) m, (20, 20, 4) m) }",
    "vehicle tireless from crazyflie { endurance: 9 h }",
    "swarm crew { vehicle: tireless, count: 8, start: line(spacing: 1 m) at (0, 0) m }",
  ];
  for (let at = 0; at < 100; at++) {
    lines.push(
      `/// Stop ${at}.`,
      `let stop_${at} = (cos(${at} * 25 deg), sin(${at} * 25 deg)) * ${5 + (at % 7)} m`,
    );
  }
  lines.push("mission tour on hall {", "  crew takeoff to 1 m");
  for (let at = 0; lines.length < LINES - 2; at++) {
    const shape = `circle(radius: ${1 + (at % 5) / 10} m)`;
    lines.push(
      [
        `  crew move to stop_${at % 100} { formation: ${shape}, speed: 0.8 m/s }`,
        `  crew hold ${1 + (at % 3)} s`,
        `  crew[0..4] light "red"`,
      ][at % 3],
    );
  }
  return [...lines, "  crew land", "}"];
}

const LARGE_MISSION = `map hall { bounds: box((-40, -40, 0) m, (40, 40, 40) m) }
vehicle tireless from crazyflie { endurance: 9 h }
swarm crew { vehicle: tireless, count: 1000, start: grid(spacing: 1 m) at (0, 0) m }
mission show on hall {
  crew takeoff to 15 m
  repeat 20 {
    crew form ball(radius: 12 m)
    crew form grid(spacing: 1 m)
  }
  crew land
}`;

const server = spawn(process.execPath, [
  "--expose-gc",
  "--import",
  HEAP,
  "dist/skein.js",
  "lsp",
  "--stdio",
]);
const connection = protocol.createProtocolConnection(
  new protocol.StreamMessageReader(server.stdout),
  new protocol.StreamMessageWriter(server.stdin),
);
let version = 0;
let heard: ((found: protocol.PublishDiagnosticsParams) => unknown) | undefined;
connection.onNotification(
  protocol.PublishDiagnosticsNotification.type,
  (found) => void heard?.(found),
);
connection.listen();
await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });

const lines = longMission();
const open = (uri: string, text: string): Promise<void> =>
  connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "skein", version, text },
  });

/** Types a line letter by letter, so that most edits leave a mistake. Gives the cursor. */
function type(): protocol.Position {
  const whole = "  crew move to stop_7 { planner: rrt(step: 20 cm) }";
  const [line, text] = [LINES - 100, whole.slice(0, 2 + (++version % (whole.length - 1)))];
  const range = { start: { line, character: 0 }, end: { line, character: lines[line].length } };
  lines[line] = text;
  void connection.sendNotification("textDocument/didChange", {
    textDocument: { uri: LONG, version },
    contentChanges: [{ range, text }],
  });
  return { line, character: text.length };
}

const diagnosed = (): Promise<void> =>
  new Promise(
    (done) => (heard = (found) => found.uri === LONG && found.version === version && done()),
  );

/** Both are timed from the keystroke, so a completion's time includes the check. */
async function measure(title: string): Promise<void> {
  const times: Record<string, number[]> = { diagnostics: [], completion: [] };
  for (let count = 0; count < SAMPLES; count++) {
    const [start, position] = [performance.now(), type()];
    const answers = {
      diagnostics: diagnosed(),
      completion: connection.sendRequest("textDocument/completion", {
        textDocument: { uri: LONG },
        position,
      }),
    };
    await Promise.all(
      Object.entries(answers).map(([name, answer]) =>
        answer.then(() => times[name].push(performance.now() - start)),
      ),
    );
    await sleep(TYPING);
  }
  for (const [name, all] of Object.entries(times)) report(`${title}, ${name}`, all);
}

function report(title: string, times: number[]): void {
  const sorted = times.toSorted((a, b) => a - b);
  const [median, high] = [0.5, 0.95].map((share) =>
    sorted[Math.floor(share * times.length)].toFixed(1),
  );
  console.log(`${title}: ${median} ms at the median, ${high} ms at the 95th percentile`);
}

/** A rename cannot go by a draft, so it waits for the whole check, as the diagnostics of far steps do. */
async function measureWhole(): Promise<void> {
  const times: number[] = [];
  for (let count = 0; count < SAMPLES; count++) {
    type();
    const start = performance.now();
    await connection.sendRequest("textDocument/prepareRename", {
      textDocument: { uri: LONG },
      position: { line: 4, character: 5 },
    });
    times.push(performance.now() - start);
    await sleep(TYPING);
  }
  report("the whole file's check", times);
}

await open(LONG, lines.join("\n"));
await measure("alone");
await measureWhole();

await open(LARGE, LARGE_MISSION);
await sleep(1000);
await measure("while 1,000 robots are planned");
const range = { start: { line: 0, character: 0 }, end: { line: 20, character: 0 } };
const hints = await connection.sendRequest<unknown[]>("textDocument/inlayHint", {
  textDocument: { uri: LARGE },
  range,
});
if (hints.length > 0) throw new Error("the large plan ended too soon to be measured against");
await connection.sendNotification("textDocument/didClose", { textDocument: { uri: LARGE } });

for (let count = 0; count <= EDITS; count++) {
  type();
  await diagnosed();
  // A pause lets planning begin, for the next keystroke to cancel.
  if (count % 100 === 50) await sleep(300);
  if (count % 1000 > 0) continue;
  server.kill("SIGUSR2");
  const [heap, resident] = String(await once(server.stderr, "data"))
    .split(" ")
    .map((bytes) => (Number(bytes) / 1e6).toFixed(1));
  console.log(`after ${count} more edits: ${heap} MB of heap, ${resident} MB resident`);
}
server.kill();
