import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { project, SKEIN } from "../cli/skein.ts";
import { needing } from "../../support/needs.ts";

const MISSION = `// 🛸
let gap=10cm
map lab {
  bounds: box((-2, -2, 0) m, (2, 2, 2) m)
  obstacles: [box((-2, -0.1) m, (0, 0.1) m), box((gap, -0.1 m), (2, 0.1) m)]
}
swarm solo { vehicle: crazyflie, start: [(0, -1)] m }
mission crossing on lab {
solo takeoff to 1
  solo move to (0, 1) m
  solo land
}
`;

/** It follows the manual's set-up, and then does as a user would. */
const SCRIPT = `
local function await(what, is_so) assert(vim.wait(60000, is_so, 20), "no " .. what) end
local function find(code)
  for _, found in ipairs(vim.diagnostic.get(0)) do if found.code == code then return found end end
end
local function holds(text) return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\\n"):find(text, 1, true) ~= nil end

vim.cmd("edit main.mission")
await("unit error", function() return find("missing-unit") ~= nil end)
vim.ui.select = function(items, _, choose) choose(items[1]) end
vim.api.nvim_win_set_cursor(0, { 9, 0 })
vim.lsp.buf.code_action()
await("proof error", function() return find("narrow-gap") ~= nil end)
io.stdout:write(find("narrow-gap").lnum + 1, " ", find("narrow-gap").message)

vim.api.nvim_win_set_cursor(0, { 2, 5 })
vim.lsp.buf.rename("door")
await("rename", function() return holds("let door") end)
local format = vim.lsp.buf.format or function() vim.lsp.buf.formatting_sync(nil, 60000) end
format({ timeout_ms = 60000 })
vim.cmd("wq")
`;

test(
  "Neovim gets a proof error, applies a quick fix, renames and formats",
  needing("Neovim", !spawnSync("nvim", ["--version"]).error),
  () => {
    const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync("docs/editors.md", "utf8"));
    const command = [process.execPath, SKEIN].map((word) => JSON.stringify(word)).join();
    const folder = project({
      "main.mission": MISSION,
      "script.lua": setUp.replace('{ "skein",', `{ ${command},`) + SCRIPT,
    });
    const homes = Object.fromEntries(
      ["CACHE", "DATA", "STATE"].map((kind) => [`XDG_${kind}_HOME`, folder.path("home")]),
    );
    const { status, stdout, stderr } = spawnSync(
      "nvim",
      ["--headless", "--clean", "-n", "-c", "luafile script.lua", "-c", "cquit"],
      {
        cwd: folder.path("."),
        env: { ...process.env, ...homes },
        encoding: "utf8",
        timeout: 100_000,
      },
    );
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/^10 the gap .* is too narrow/);
    expect(folder.read("main.mission")).toBe(
      MISSION.replace("gap=10cm", "door = 10 cm")
        .replace("(gap", "(door")
        .replace("solo takeoff to 1", "  solo takeoff to 1 m"),
    );
  },
);
