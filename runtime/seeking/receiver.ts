// What one robot makes of the signal, from its own readings and those that its neighbours send.
import { type Arguments, argumentOf } from "../../compiler/ir/value.ts";
import type { Bounds } from "../../compiler/ir/world.ts";
import { type Heard, Links } from "../control/graph.ts";
import type { Brief } from "../executor/brief.ts";
import { positionOf } from "../executor/driver.ts";
import type { Perception } from "../executor/steering.ts";
import { add, distance, type Position, scale, subtract } from "../geometry/vector.ts";
import { estimateGradient, Memory, Normaliser, type Reading, spans } from "./gradient.ts";
import { type Intent, intentOf } from "./intent.ts";
import { type Layout, layoutOf, paceOf } from "./layout.ts";
import { type Peak, PeakFinder } from "./peak.ts";
import { Soundings } from "./soundings.ts";

interface Sample extends Reading {
  /** The value with the barriers of `hybrid(algorithm: 1)`. */
  lowered: number;
}

/** Seconds between fits of the peak, and between entries in the journal. */
const INTERVAL = 0.5;
/** The most neighbours whose readings are used. */
const MOST_HEARD = 12;
/** In spans: between remembered readings, and the least spread that gives a gradient. */
const MEMORY_SPACING = 0.4;
const LEAST_SPREAD = 0.1;
/** The side of a cell of soundings, as a share of the way that the source seems to be off. */
const CELL_SHARE = 0.05;

export class Receiver {
  /** Up the gradient, and at most 1 long. Absent where the readings give none. */
  ascent: Position | undefined;
  peak: Peak | undefined;
  /** The robots that are heard give no gradient even in their slots, so the robot must cast about. */
  isBlind = false;
  private readonly layout: Layout;
  private readonly place: number;
  private readonly intent: Intent;
  private readonly links: Links;
  private readonly memory: Memory<Sample>;
  private readonly normaliser: Normaliser;
  private readonly soundings: Soundings;
  private readonly finder: PeakFinder;
  /** By place in the team: when the last reading that was counted was taken. */
  private readonly counted = new Map<number, number>();
  private due = -Infinity;
  /** Seconds for which there has been no peak. */
  private fruitless = 0;

  /** `graph` holds the arguments of `consensus`, and `braking` is the way to a gentle stop. */
  constructor(brief: Brief, graph: Arguments, braking: number) {
    const { axes, span } = (this.layout = layoutOf(brief));
    this.place = brief.place;
    this.intent = intentOf(brief);
    this.links = new Links(graph, brief);
    const size = argumentOf(brief.options, "memory", "quantity")!;
    const spacing = MEMORY_SPACING * span;
    this.memory = new Memory(size, spacing, (2 * spacing) / paceOf(brief));
    this.normaliser = new Normaliser(braking);
    this.soundings = new Soundings((span / 4) * Math.sqrt(Math.min(4, brief.team.length)));
    this.finder = new PeakFinder({ axes, span, box: widened(brief.fleet.bounds) });
  }

  listen(perception: Perception): void {
    const { signal: value, measured, now } = perception;
    if (value === undefined || !Number.isFinite(value)) return;
    // Equation 17: the barrier is scaled so that it outweighs any signal.
    const barrier = this.intent.barrier?.(perception) ?? 0;
    const lowered = value - (Math.abs(value) + 1) ** 2 * barrier;
    const own: Sample = { place: positionOf(measured), value, lowered };
    const note = [...own.place, value, lowered, measured.measured];
    perception.say("reading", note);

    const heard = this.nearest(own.place, this.links.hear("reading", perception));
    for (const each of [{ place: this.place, note }, ...heard]) this.count(each);
    const others = [...heard.map(sampleOf), ...this.memory.readings];
    if (this.intent.guide === "gradient" || now >= this.due) this.climb(own, others);
    this.memory.add(own, now);
    if (now < this.due) return;

    const { axes, span, slots } = this.layout;
    const places = [this.place, ...heard.map(({ place }) => place)].map((place) => slots[place]);
    this.isBlind = !spans(places, axes, LEAST_SPREAD * span);
    this.peak = this.finder.find(this.soundings.all);
    // A faint signal, far from its source, shows only over a long way and many readings.
    this.fruitless = this.peak ? 0 : this.fruitless + INTERVAL;
    const range = this.peak ? distance(own.place, this.peak.place) : span * this.fruitless;
    this.soundings.coarsen(range * CELL_SHARE);
    if (this.intent.gradient && this.ascent) perception.record("gradient", this.intent.gradient);
    this.due = now + INTERVAL - 1e-6;
  }

  private climb(own: Sample, others: readonly Sample[]): void {
    const { axes, span } = this.layout;
    const gradient = estimateGradient(own, others, axes, LEAST_SPREAD * span);
    this.ascent = undefined;
    if (!gradient) return;
    this.intent.gradient = gradient;
    this.normaliser.observe(own.place, gradient);
    const isBent = [own, ...others].some(({ value, lowered }) => lowered !== value);
    const lower = ({ place, lowered }: Sample): Reading => ({ place, value: lowered });
    const bent = isBent && estimateGradient(lower(own), others.map(lower), axes, 0);
    this.ascent = this.normaliser.normalise(bent || gradient);
  }

  /** A reading that is heard twice is no better known for it. */
  private count(heard: Heard): void {
    const taken = heard.note[5];
    if (this.counted.get(heard.place) === taken) return;
    this.counted.set(heard.place, taken);
    this.soundings.add(sampleOf(heard));
  }

  private nearest(here: Position, heard: Heard[]): Heard[] {
    if (heard.length <= MOST_HEARD) return heard;
    return heard
      .map((each) => ({ each, away: distance(here, sampleOf(each).place) }))
      .sort((first, second) => first.away - second.away)
      .slice(0, MOST_HEARD)
      .map(({ each }) => each);
  }
}

function sampleOf({ note: [x, y, z, value, lowered] }: Heard): Sample {
  return { place: [x, y, z], value, lowered };
}

/** A source may be a little outside the map, or under its floor. */
function widened({ min, max }: Bounds): Bounds {
  const more = scale(subtract(max, min), 0.25);
  return { min: subtract(min, more), max: add(max, more) };
}
