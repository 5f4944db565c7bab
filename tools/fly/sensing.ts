// What robots sense in a real flight: their own readings, those from outside, and the virtual ones.
import { type Mission, vehicleOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Telemetry } from "../../runtime/executor/driver.ts";
import { reachOf, Senses } from "../../runtime/sensing/senses.ts";

/** Signals that are measured. A robot with no reading of one has none: it is not given a virtual one. */
export interface Receiver {
  sources: readonly string[];
  read(robot: number, source: string): number | undefined;
}

export class Sensing {
  private readonly mission: Mission;
  private readonly senses: Senses;
  private readonly receiver: Receiver;

  constructor({ mission, seed }: Plan, receiver: Receiver) {
    this.mission = mission;
    this.senses = new Senses(mission, seed);
    this.receiver = receiver;
  }

  /** Adds what a real robot would sense where it says that it is. Its own readings win. */
  ofReal(telemetry: Telemetry): Telemetry {
    const { robot, pose, measured } = telemetry.state;
    const { sensed, ranges, signals } = this.senses.sense(robot, pose, measured);
    const own = telemetry.sensed;
    return {
      ...telemetry,
      sensed: own.length > 0 || (telemetry.ranges && !this.seesAllRound(robot)) ? own : sensed,
      ranges: telemetry.ranges ?? ranges,
      signals:
        signals && new Map([...this.measure(telemetry, signals), ...(telemetry.signals ?? [])]),
    };
  }

  /** The simulator has given it the virtual senses already. */
  ofVirtual(telemetry: Telemetry): Telemetry {
    const { signals } = telemetry;
    return { ...telemetry, signals: signals && this.measure(telemetry, signals) };
  }

  private seesAllRound(robot: number): boolean {
    return reachOf(vehicleOf(this.mission, robot)) > 0;
  }

  private measure({ state }: Telemetry, virtual: ReadonlyMap<string, number>): Map<string, number> {
    const signals = new Map(virtual);
    for (const source of this.receiver.sources) {
      const value = this.receiver.read(state.robot, source);
      if (Number.isFinite(value)) signals.set(source, value!);
      else signals.delete(source);
    }
    return signals;
  }
}
