// The C that runs on a robot. Each program is one file, put together from the parts in onboard/.
import agent from "../onboard/agent.c";
import signature from "../onboard/signature.c";
import wheels from "../onboard/wheels.c";

export function includesOf(headers: readonly string[]): string {
  return `${headers.map((name) => `#include <${name}.h>\n`).join("")}\n#include "eyebot.h"\n`;
}

export function makefileFor(stems: readonly string[]): string {
  return `# \`make\` builds for EyeSim, and \`make COMPILER=gccarm\` on a robot.
COMPILER ?= gccsim
PROGRAMS = ${stems.map((stem) => `${stem}.x`).join(" ")}

all: $(PROGRAMS)

%.x: %.c
\t$(COMPILER) -o $@ $< $(CFLAGS) -lm

clean:
\trm -f $(PROGRAMS)

.PHONY: all clean
`;
}

/** By name. */
export function agentFiles(): Record<string, string> {
  const heading = `/* Lets \`skein fly\` drive this EyeBot over UDP. It obeys only a holder of the key, and stops the wheels
 * when its orders stop. Run \`agent.x --check\` first, to see that RoBIOS does as Skein expects. */
`;
  const standard = ["ctype", "errno", "math", "signal", "stdint", "stdio", "stdlib", "string"];
  const includes = includesOf([...standard, "time", "arpa/inet", "fcntl", "sys/socket"]);
  return {
    "agent.c": [heading, includes, wheels, signature, agent].join("\n"),
    Makefile: makefileFor(["agent"]),
  };
}
