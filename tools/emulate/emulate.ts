import { hasErrors } from "../../compiler/ir/diagnostic.ts";
import { driverNameOf, type Mission } from "../../compiler/ir/mission.ts";
import { quoted } from "../../compiler/wording.ts";
import { check } from "../../index.ts";
import { Emulator } from "../../runtime/drivers/emulation/emulator.ts";
import type { MissionFlags } from "../cli/flags.ts";
import { loadPlugins } from "../cli/plugins.ts";
import { problemsOf, UsageError } from "../cli/problem.ts";
import type { Outcome } from "../cli/session.ts";
import { checkCuts, type DisturbanceFlags, disturbancesOf } from "../cli/sim-flags.ts";
import { readPassphrase } from "../links/key.ts";
import { RealClock } from "../links/real-clock.ts";
import { diagnoseMissionChoice } from "../mission-choice.ts";
import { systemReason } from "../system-error.ts";
import type { Herald } from "./herald.ts";
import { feedMocap, type Mocap } from "./mocap.ts";
import { nameIncident, outcomeOf } from "./outcome.ts";
import { flyArguments, uriOfOutlet, wantedOutlets } from "./ports.ts";
import { PortError, serve, type Served } from "./serve.ts";
import { makeSpareKey } from "./spare-key.ts";
import { chooseRobots, type HardwareFlags, standInsFor } from "./stand-ins.ts";

export interface EmulateFlags extends MissionFlags, DisturbanceFlags, HardwareFlags {
  port?: number;
}

/** Serves a mission's robots until `interrupt`. It plans nothing: their starts and the map suffice. */
export async function emulate(
  file: string,
  flags: EmulateFlags,
  herald: Pick<Herald, "listening" | "incident">,
  interrupt: AbortSignal,
): Promise<Outcome> {
  const disturbances = disturbancesOf(flags);
  const checked = check(file, { ...flags, plugins: await loadPlugins(flags.plugin) });
  const { mission, names, sources } = checked;
  if (hasErrors(checked.diagnostics)) return { problems: problemsOf(file, checked) };
  if (!mission) {
    const diagnostics = [diagnoseMissionChoice(file, names)];
    return { problems: problemsOf(file, { diagnostics, sources }) };
  }
  const robots = chooseRobots(mission);
  const absent = mission.robots.flatMap(({ name }, robot) => (robots.includes(robot) ? [] : name));
  checkCuts(disturbances, mission);
  const uncut = disturbances.cuts?.find(({ robot }) => absent.includes(robot));
  if (uncut) {
    const message = `\`--cut\` names ${quoted(uncut.robot)}, which is not emulated`;
    throw new UsageError("bad-usage", message, "`skein sim` cuts the link to any robot");
  }
  const needsKey = robots.some((robot) => driverNameOf(mission, robot) === "robios");
  const spare =
    needsKey && readPassphrase(flags.keyFile) === undefined ? makeSpareKey() : undefined;
  try {
    const keyed = { ...flags, keyFile: spare?.file ?? flags.keyFile };
    return await run({ file, mission, robots, absent }, keyed, herald, interrupt);
  } finally {
    spare?.remove();
  }
}

async function run(
  {
    file,
    mission,
    robots,
    absent,
  }: { file: string; mission: Mission; robots: number[]; absent: string[] },
  flags: EmulateFlags,
  herald: Pick<Herald, "listening" | "incident">,
  interrupt: AbortSignal,
): Promise<Outcome> {
  const switchOn = await standInsFor(mission, robots, flags);
  const emulation = { ...disturbancesOf(flags), seed: flags.seed, clock: new RealClock() };
  const emulator = new Emulator(mission, robots, emulation, switchOn);
  const served = await listen(emulator, mission, flags.port);
  let mocap: Mocap | undefined;
  try {
    if (flags.mocap !== undefined) {
      mocap = await feedMocap(emulator, mission, flags.mocap === true ? undefined : flags.mocap);
    }
    emulator.onIncident((incident) => herald.incident(nameIncident(mission, incident)));
    interrupt.addEventListener("abort", () => emulator.stop());
    herald.listening({
      mission: mission.name,
      robots: Array.from(served.outlets, ([robot, outlet]) => {
        return { name: mission.robots[robot].name, link: uriOfOutlet(outlet) };
      }),
      absent,
      fly: flyArguments(file, flags, mission, served.outlets, mocap?.port),
    });
    if (!interrupt.aborted) await emulator.run();
  } finally {
    await Promise.all([served.close(), mocap?.close()]);
  }
  return outcomeOf(emulator, mission);
}

async function listen(emulator: Emulator, mission: Mission, first?: number): Promise<Served> {
  try {
    return await serve(emulator, wantedOutlets(mission, emulator.robots, first));
  } catch (error) {
    if (!(error instanceof PortError)) throw error;
    const { name } = mission.robots[error.robot];
    throw new UsageError(
      "busy-port",
      `${name} ${error.message}: ${systemReason(error.cause) ?? String(error.cause)}`,
      "stop the program that has the port, which may be another emulator, or choose others with `--port`",
    );
  }
}
