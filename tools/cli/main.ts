import { problemOf } from "./problem.ts";
import { run } from "./program.ts";
import { Session } from "./session.ts";

const words = process.argv.slice(2);
const session = new Session(words);

process.on("uncaughtException", (error) => {
  session.finish({ problems: [problemOf(error)] });
  process.exit();
});

async function main(): Promise<void> {
  session.finish(await run(words, session).catch((error) => ({ problems: [problemOf(error)] })));
  // This fires only if something still holds the process, as a timer that a plugin set would.
  setTimeout(() =>
    process.stdout.write("", () => process.stderr.write("", () => process.exit())),
  ).unref();
}

// This is also built as a script, which cannot await. Node gives this status to an await that never ends.
process.exitCode = 13;
void main();
