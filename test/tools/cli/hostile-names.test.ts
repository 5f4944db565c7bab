// Text from a mission, its data and its file's name stays text in all that is written.
import Papa from "papaparse";
import { expect, test } from "vitest";
import { project } from "./skein.ts";

const HOSTILE = `=cmd()</script><script>taken()</script>*/taken();/*??/\\`;
/** A file's name can hold all of that but the slashes. */
const FOLDER = "=cmd()<script>taken() *";

test.skipIf(process.platform === "win32")(
  "in the replay, the CSV files and the generated C",
  () => {
    const mission = `${FOLDER}/taken(); .mission`;
    const { json, contents, read } = project({
      [mission]: `// ${HOSTILE}
/// ${HOSTILE}
map room { bounds: box((0, 0) m, (3, 3) m) }
swarm carts { vehicle: eyebot, start: load_points("starts.csv") }
mission drive on room {
  carts move to [(1, 2), (2, 2)] m // ${HOSTILE}
}`,
      [`${FOLDER}/starts.csv`]: `x,y,name\n1,1,${HOSTILE}\n2,1,@sum(1)\n`,
    });
    expect(json("compile", mission, "-o", "out", "--target", "eyebot", "--target", "csv").ok).toBe(
      true,
    );
    expect(json("sim", mission, "-o", "sim").ok).toBe(true);

    const page = read("sim/replay.html");
    expect(page).toContain("taken()");
    expect(page).not.toContain("<script>taken");
    expect(page.split("</script>")).toHaveLength(page.split(/<script[ >]/).length);

    for (const text of [read("sim/trace.csv"), ...Object.values(contents("out/csv"))]) {
      const cells = Papa.parse(text).data.flat();
      expect(cells.filter((cell) => /^[=@+-]/.test(cell) && Number.isNaN(Number(cell)))).toEqual(
        [],
      );
    }

    const programs = Object.entries(contents("out/eyebot")).filter(([name]) =>
      /\.[ch]$/.test(name),
    );
    expect(programs.length).toBeGreaterThan(1);
    for (const [name, text] of programs) {
      const code = text.replaceAll(/\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"/g, "");
      expect(code, name).not.toContain("taken()");
      expect(text, name).not.toMatch(/\?\?\/|\/\/.*\\$/m);
    }
  },
);
