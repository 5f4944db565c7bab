// One flight of real robots, from the proof to the last byte of its log.
import { type Diagnostic, hasErrors } from "../../compiler/ir/diagnostic.ts";
import { messageOf } from "../../compiler/ir/format.ts";
import { driverNameOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { findMissionLinkFaults } from "../../compiler/links.ts";
import type { Clock } from "../../runtime/executor/clock.ts";
import { execute, type Outcome } from "../../runtime/executor/execute.ts";
import type { Backends } from "../../runtime/planning/backends.ts";
import { findUnimplemented } from "../../runtime/planning/unimplemented.ts";
import { prove } from "../../runtime/proof/prove.ts";
import { STEPS } from "../../runtime/registry.ts";
import { type LinkOpener, linkOpener } from "../links/open.ts";
import { RealClock } from "../links/real-clock.ts";
import { FlightLog } from "../log/flight-log.ts";
import { backendsWith } from "../plugins/backends.ts";
import { inspectPlugins } from "../plugins/inspect.ts";
import { readFromDisk } from "../read-from-disk.ts";
import { Controls } from "./controls.ts";
import { CallOff, type Cause, causeOf, causeOfAbort, type Finding } from "./finding.ts";
import { Fleet } from "./fleet.ts";
import { Metronome } from "./metronome.ts";
import { noticesOf } from "./notices.ts";
import type { Briefing, Flown, FlyOptions } from "./options.ts";
import { Company, ownRobotOf } from "./peers/company.ts";
import { PlanningThread } from "./planning-thread.ts";
import { describeCheck, judgeChecks, runChecks } from "./preflight.ts";
import { Tower, type Watched } from "./tower.ts";
import { openChannel } from "./tracker/channel.ts";
import { Tracker } from "./tracker/tracker.ts";

/** Proves the plan again, checks the robots and flies them. It settles once they are let go. */
export async function flyPlan(plan: Plan, options: FlyOptions): Promise<Flown> {
  const { mission } = plan;
  const { path = mission.span.file } = options;
  const refuse = (diagnostics: Diagnostic[]): Flown => {
    return { ok: false, diagnostics, checks: [], notices: [] };
  };
  const plugins = inspectPlugins(options.plugins ?? [], path, readFromDisk);
  const faults = plugins.flatMap(({ diagnostics }) => diagnostics);
  if (faults.length > 0) return refuse(faults);
  const backends = backendsWith(plugins, mission);
  const flaws = prove(plan).diagnostics.filter(({ severity }) => severity === "error");
  if (flaws.length > 0) return refuse(flaws);
  let own: number | undefined;
  try {
    if (options.as !== undefined) own = ownRobotOf(plan, options);
  } catch (error) {
    return refuse([{ ...causeOf(error), severity: "error", span: mission.span }]);
  }
  const flown = own === undefined ? plan : withOneLink(plan, own);
  const unfit = [
    ...findUnimplemented(mission, STEPS, backends),
    ...findMissionLinkFaults(flown.mission),
  ];
  if (unfit.length > 0) return refuse(unfit);
  return new Operation(flown, backends, { ...options, path }, own).run();
}

/** The others' links are of other computers, and may be written alike. */
function withOneLink(plan: Plan, own: number): Plan {
  const robots = plan.mission.robots.map(({ link, ...rest }, robot) => ({
    ...rest,
    ...(robot === own && link && { link }),
  }));
  return { ...plan, mission: { ...plan.mission, robots } };
}

class Operation {
  private readonly plan: Plan;
  private readonly backends: Backends;
  private readonly options: FlyOptions;
  private readonly clock: Clock;
  private readonly metronome: Metronome;
  private readonly opener: LinkOpener;
  private readonly watched: Watched;
  private readonly tower: Tower;
  private readonly briefing: Briefing = { checks: [], notices: [] };
  private readonly closers: (() => void)[] = [];
  /** Resolves once the operator has ended the flight. */
  private readonly calledOff: Promise<void>;
  private stopping: Promise<void> | undefined;

  constructor(
    plan: Plan,
    backends: Backends,
    options: FlyOptions & { path: string },
    own?: number,
  ) {
    const { mission, seed } = plan;
    const { clock = new RealClock(), controls = new Controls(), mocap, signals, path } = options;
    const opener = linkOpener({ clock });
    const { open = (link, robot) => opener.open(link, driverNameOf(mission, robot)) } = options;
    const fleet = new Fleet(
      plan,
      {
        clock,
        mocap: mocap !== undefined,
        key: options.key,
        open: (robot) => open(mission.robots[robot].link!, robot),
      },
      own,
    );
    const company = own === undefined ? undefined : new Company(plan, own, options);
    const pluginFiles = (options.plugins ?? []).map(({ file }) => file);
    const planner = options.clock
      ? undefined
      : new PlanningThread({ mission, seed, path, pluginFiles });
    const tracker =
      (mocap ?? signals) === undefined
        ? undefined
        : new Tracker(mission, {
            tracked: mocap === undefined ? [] : fleet.real,
            clock,
            onFix: (robot, fix) => fleet.locate(robot, fix),
            onWarning: (text) => this.tower.note("warning", text),
          });
    [this.plan, this.backends, this.options] = [plan, backends, options];
    [this.clock, this.metronome, this.opener] = [clock, new Metronome(clock), opener];
    this.watched = { fleet, controls, tracker, planner, company };
    this.tower = new Tower(plan, this.watched, options);
    this.calledOff = Promise.race([
      this.when(options.signal, (reason) => this.tower.land(causeOfAbort(reason))),
      this.when(controls.halted, () => this.stopMotors()),
    ]);
  }

  async run(): Promise<Flown> {
    const { tower, briefing, options } = this;
    let outcome: Outcome | undefined;
    let failure: Cause | undefined;
    try {
      await this.prepare();
      if (!options.dryRun) outcome = await this.fly();
    } catch (error) {
      failure = causeOf(error);
      tower.log?.note("error", failure.message);
    }
    await this.close(outcome, failure);

    const { diagnostics = [], ...flown } = outcome ?? tower.soFar ?? {};
    // A cause that came after the last tick is news to the executor. The operator's then ended nothing.
    const late = tower.cause?.code === "aborted" ? undefined : tower.cause;
    for (const cause of new Set([failure, late])) {
      if (!cause || diagnostics.some(({ code }) => code === cause.code)) continue;
      diagnostics.push({ ...cause, severity: "error", span: this.plan.mission.span });
    }
    const flight = tower.status && {
      ...(flown as Outcome),
      robots: tower.status.robots,
      timing: this.metronome.timing,
    };
    const ok = !hasErrors(diagnostics) && (outcome?.completed ?? true);
    return { ok, diagnostics, ...briefing, log: tower.log && options.log, flight };
  }

  /** All that comes before arming. Throws if nothing is to be armed. */
  private async prepare(): Promise<void> {
    const { plan, tower, briefing, watched, options } = this;
    for (const name of new Set([options.mocap, options.signals])) {
      if (name === undefined) continue;
      this.closers.push(await openChannel(name, (line) => watched.tracker!.hear(line)));
    }
    const { company, fleet } = watched;
    await company?.join(this.clock);
    let isOver = false;
    const report = (check: Finding): void => {
      if (isOver) return;
      briefing.checks.push(check);
      tower.shield(() => options.onCheck?.(check));
    };
    const checking = runChecks(plan, watched, options, report, () => isOver).then(async () => {
      if (!company || judgeChecks(briefing.checks)) return;
      tower.note("info", "waiting for the other robots' processes to pass their checks");
      (await company.check(fleet.allowances)).forEach(report);
    });
    await this.unlessCalledOff(checking).finally(() => (isOver = true));
    const failure = judgeChecks(briefing.checks);
    if (failure) throw new CallOff(failure);
    briefing.notices = noticesOf(plan, watched.tracker?.sources ?? [], company?.own);
    if (options.dryRun) return;
    if ((await this.unlessCalledOff(options.confirm?.(briefing))) !== true) {
      const message = "the flight was not confirmed, so nothing was armed";
      throw new CallOff({ code: "not-confirmed", message });
    }
    await this.unlessCalledOff(
      company?.confirm().catch((error: unknown) => {
        throw new CallOff({
          code: "peer-ended",
          message: `${messageOf(error)}, so nothing was armed`,
        });
      }),
    );
  }

  private async fly(): Promise<Outcome> {
    const { plan, tower, backends } = this;
    const { fleet, tracker, planner, company } = this.watched;
    const drivers = fleet.drivers({
      sources: tracker?.sources ?? [],
      read: (robot, source) => tracker?.signalOf(robot, source),
    });
    this.openLog();
    try {
      const outcome = await execute(plan, {
        drivers,
        clock: this.metronome,
        operator: tower,
        backends,
        navigator: planner,
        allowances: fleet.allowances,
        isReal: true,
        onTick: tower.onTick,
        ...company?.share(drivers[0], () => tower.cause !== undefined),
      });
      return tower.explain(outcome);
    } catch (error) {
      if (tower.soFar) throw error;
      throw new CallOff(tower.cause ?? { code: "arming-failed", message: messageOf(error) });
    }
  }

  private openLog(): void {
    const { plan, tower, briefing, options } = this;
    if (options.log === undefined) return;
    tower.log = FlightLog.open(options.log, {
      plan,
      sources: options.sources ?? new Map(),
      startedAt: new Date(),
      virtual: this.watched.fleet.virtual,
      onFailure: (message) => tower.land({ code: "log-failed", message }),
    });
    for (const text of [...briefing.checks.map(describeCheck), ...briefing.notices]) {
      tower.log.note("info", text);
    }
  }

  private stopMotors(): void {
    this.stopping = this.watched.fleet.stopMotors();
    this.tower.halt();
  }

  private async close(outcome: Outcome | undefined, failure: Cause | undefined): Promise<void> {
    const { fleet, planner, company } = this.watched;
    await fleet.release();
    await this.stopping;
    for (const close of this.closers) close();
    await Promise.all([
      this.opener.close(),
      planner?.close(),
      company?.close(failure),
      this.tower.log?.close(outcome),
    ]);
  }

  private async unlessCalledOff<Result>(work: Result): Promise<Awaited<Result>> {
    const result = await Promise.race([work, this.calledOff]);
    const { cause } = this.tower;
    if (cause) throw new CallOff({ ...cause, message: `${cause.message}, so nothing was armed` });
    return result as Awaited<Result>;
  }

  private when(signal: AbortSignal | undefined, act: (reason: unknown) => void): Promise<void> {
    return new Promise((resolve) => {
      const listener = (): void => resolve(act(signal!.reason));
      if (signal?.aborted) return listener();
      signal?.addEventListener("abort", listener);
      this.closers.push(() => signal?.removeEventListener("abort", listener));
    });
  }
}
