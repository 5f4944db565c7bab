import type { Leg, Plan } from "../../compiler/ir/plan.ts";
import type { FlightEvent } from "../executor/journal.ts";
import type { Trace } from "../executor/trace.ts";
import { lengthOf } from "../geometry/vector.ts";
import { Aims, distanceTo } from "./aims.ts";
import { Episodes } from "./episodes.ts";
import type {
  Extent,
  Find,
  FormationMeasures,
  LegMeasures,
  Magnitude,
  Measures,
  Metrics,
} from "./metrics.ts";
import {
  type Motion,
  motionOver,
  type Rate,
  type Shapes,
  shapesOver,
  type Stretch,
} from "./profile.ts";
import { intervalOf } from "./sampling.ts";
import type { Shape } from "./shape.ts";

type Profile = Motion & Shapes;

/** A nominal area or distance below this is rounding, and nothing can be a share of it. */
const NOTHING = 1e-6;

/** `legs` and `events` are those of the flight, on its own clock. */
export function measureFlight(
  plan: Plan,
  trace: Trace,
  legs: readonly Leg[],
  events: readonly FlightEvent[],
): Metrics {
  const interval = intervalOf(trace);
  const aims = new Aims(plan);
  const [shells, changes, stops] = ["shell", "guard", "guard-stop"].map(
    (kind) => new Episodes(events, kind),
  );
  const profileOf = (stretch: Stretch): Profile => ({
    ...motionOver(trace, stretch, interval),
    ...shapesOver(trace, stretch, interval),
  });
  const measure = (stretch: Stretch, profile: Profile, nominal?: Shape): Measures => ({
    duration: stretch.end - stretch.start,
    ...motionOf(profile),
    formation: stretch.robots.length > 1 ? formationOf(profile, nominal) : undefined,
    shellContacts: shells.tally(stretch),
    guardInterventions: changes.tally(stretch),
    guardStops: stops.tally(stretch),
  });
  const measureLeg = (leg: Leg): LegMeasures => {
    const { step, line, start, end } = leg;
    const { goal, nominal } = aims.of(leg);
    const profile = profileOf(leg);
    const goalDistance = goal && {
      start: distanceTo(goal, profile.shapes[0].centroid),
      end: distanceTo(goal, profile.shapes.at(-1)!.centroid),
    };
    return { step, line, start, end, ...measure(leg, profile, nominal), goalDistance };
  };

  const whole = { start: 0, end: trace.times.at(-1)!, robots: [...plan.robots.keys()] };
  const profile = profileOf(whole);
  return {
    interval,
    flight: measure(whole, profile),
    legs: legs.filter(isMeasured).map(measureLeg),
    robots: plan.robots.map(({ name }, robot) => {
      const length = profile.lengths[robot];
      const mean = whole.end > 0 ? length / whole.end : 0;
      return { name, length, speed: { mean, max: profile.topSpeeds[robot] } };
    }),
    finds: events.flatMap((event) => (event.kind === "found" ? findOf(event, legs, aims) : [])),
  };
}

/** Whether a leg has an entry in the metrics. */
export function isMeasured({ start, end, robots }: Stretch): boolean {
  return end > start && robots.length > 0;
}

function motionOf({
  rates,
  lengths,
  shapes,
}: Profile): Pick<Measures, "length" | "speed" | "acceleration" | "jerk" | "snap"> {
  const [speed, acceleration, jerk, snap] = rates.map(magnitudeOf);
  const length = {
    mean: lengths.reduce((sum, each) => sum + each, 0) / lengths.length,
    max: lengths.reduce((most, each) => Math.max(most, each), 0),
    centroid: lengthOf(shapes.map(({ centroid }) => centroid)),
  };
  return { length, speed, acceleration, jerk, snap };
}

function magnitudeOf(rates: readonly Rate[]): Magnitude {
  let [sum, seconds, max] = [0, 0, 0];
  for (const rate of rates) {
    sum += rate.mean * rate.weight;
    seconds += rate.weight;
    max = Math.max(max, rate.max);
  }
  return { mean: seconds > 0 ? sum / seconds : 0, max };
}

function formationOf({ times, shapes }: Shapes, nominalShape?: Shape): FormationMeasures {
  const extentOf = (figure: keyof FormationMeasures): Extent => {
    const values = shapes.map((shape) => shape[figure]);
    let [min, max, integral] = [values[0], values[0], 0];
    for (let at = 1; at < values.length; at++) {
      [min, max] = [Math.min(min, values[at]), Math.max(max, values[at])];
      integral += ((values[at - 1] + values[at]) / 2) * (times[at] - times[at - 1]);
    }
    const mean = values.length > 1 ? integral / (times.at(-1)! - times[0]) : values[0];
    const nominal = nominalShape?.[figure];
    const deviation = nominal && nominal > NOTHING ? mean / nominal - 1 : undefined;
    return { min, mean, max, nominal, deviation };
  };
  return {
    area: extentOf("area"),
    radius: extentOf("radius"),
    separation: extentOf("separation"),
    spread: extentOf("spread"),
  };
}

function findOf({ time, robots, values }: FlightEvent, legs: readonly Leg[], aims: Aims): Find[] {
  // The next leg begins at the very moment of the find, and may name another source.
  const leg = legs.findLast((each) => each.start < time && each.robots.includes(robots[0]));
  const source = leg && aims.sourceOf(leg);
  if (!source || !values) return [];
  const { name, position } = source;
  const estimate = values.slice(0, position.length);
  return [{ source: name, time, estimate, position, error: distanceTo(position, estimate) }];
}
