// Where the soundings put the source. A gradient says which way it is; going round a wall, and
// knowing that one has arrived, need to know how far as well.
import { advance, norm, type Position } from "../geometry/vector.ts";
import { estimateGradient } from "./gradient.ts";
import { type Domain, type Fit, type Law, PowerLawProblem } from "./power-law.ts";
import type { Sounding } from "./soundings.ts";

export interface Peak {
  place: Position;
  /** Its standard error, in metres. */
  error: number;
}

/** A fit counts once it explains this many times the variance of a reading. Noise alone gives 20. */
const SIGNIFICANT = 60;
const LEAST_SOUNDINGS = 14;
/** Fresh guesses lie up the gradient from the strongest sounding, by so many spans. */
const REACHES = [0, 2, 8, 32];
/** One fit in so many starts afresh too, in case the last is a local minimum. */
const AFRESH = 3;

export class PeakFinder {
  private readonly domain: Domain;
  /** The last law for the values as they are, and for their logarithms. */
  private readonly laws: (Law | undefined)[] = [];
  private fits = 0;

  constructor(domain: Domain) {
    this.domain = domain;
  }

  /** Nothing, while the soundings are too few, in a line, or all noise. */
  find(soundings: readonly Sounding[]): Peak | undefined {
    const { axes, span, box } = this.domain;
    if (soundings.length < LEAST_SOUNDINGS) return undefined;
    const isAfresh = this.fits++ % AFRESH === 0;
    // Noise that grows with the signal is even in the logarithm. The likelier of the two is taken.
    const scales = [soundings];
    if (soundings.every(({ value }) => value > 0))
      scales.push(soundings.map((each) => ({ ...each, value: Math.log(each.value) })));

    let best: { problem: PowerLawProblem; fit: Fit; cost: number } | undefined;
    for (const [scale, scaled] of scales.entries()) {
      const problem = new PowerLawProblem(scaled, this.domain);
      const last = this.laws[scale];
      const starts = [
        ...(last ? [last] : []),
        ...(isAfresh || !last ? guess(problem, scaled, axes, span) : []),
      ];
      if (starts.length === 0) return undefined;
      const fit = leastOf(starts.map((law) => problem.improve(law)));
      this.laws[scale] = fit;
      const stretch = scale * scaled.reduce((sum, { value }) => sum + value, 0);
      const cost = (scaled.length / 2) * Math.log(fit.misfit) + stretch;
      if (!best || cost < best.cost) best = { problem, fit, cost };
    }
    const { problem, fit } = best!;
    if (!(problem.spread - fit.misfit > SIGNIFICANT * problem.varianceOf(fit))) return undefined;
    const isBeyond = fit.centre
      .slice(0, axes)
      .some((part, axis) => part === box.min[axis] || part === box.max[axis]);
    return { place: fit.centre, error: isBeyond ? Infinity : problem.errorOf(fit) };
  }
}

function guess(
  problem: PowerLawProblem,
  soundings: readonly Sounding[],
  axes: number,
  span: number,
): Law[] {
  const top = soundings.reduce((most, each) => (each.value > most.value ? each : most));
  const gradient = estimateGradient(top, soundings, axes, span / 2);
  if (!gradient) return [];
  const laws = REACHES.flatMap((reach) => {
    const centre = advance(top.place, gradient, (reach * span) / (norm(gradient) || 1));
    return [0, 1].map((power) => ({ centre, power, core: span / 2 }));
  });
  return [leastOf(laws.map((law) => problem.try(law)))];
}

function leastOf(fits: readonly Fit[]): Fit {
  return fits.reduce((least, each) => (each.misfit < least.misfit ? each : least));
}
