// A mass on a spring and a damper, stepped exactly: Agishev (2019), equations 4.1 to 4.3. The
// thesis gives the matrices for critical damping alone. These hold for any.

/** Only two ratios of mass M, damping D and stiffness K matter. */
export interface Tuning {
  /** The square root of M / K, in seconds. */
  time: number;
  /** D / (2 sqrt(M K)): 1 is critical. */
  damping: number;
}

export interface Swing {
  position: number;
  velocity: number;
}

/** The state after a period, in which a steady force would hold the mass at `rest`: F / K. */
export type Oscillator = (swing: Swing, rest: number) => Swing;

export function discretise({ time, damping }: Tuning, period: number): Oscillator {
  const decay = damping / time;
  const { even, odd } = modesOf(damping, period / time);
  const span = odd * time;
  return ({ position, velocity }, rest) => ({
    position: rest + (even + decay * span) * (position - rest) + span * velocity,
    velocity: (-span / time ** 2) * (position - rest) + (even - decay * span) * velocity,
  });
}

/** With r the root of z^2 - 1: exp(-z t) cosh(r t), and exp(-z t) sinh(r t) / r. */
function modesOf(damping: number, phase: number): { even: number; odd: number } {
  const root = Math.sqrt(Math.abs((damping - 1) * (damping + 1)));
  if (damping > 1) {
    // In terms of the slower mode, so that nothing overflows or cancels.
    const slow = Math.exp(-phase / (damping + root));
    const gap = -Math.expm1(-2 * root * phase);
    return { even: slow * (1 - gap / 2), odd: (slow * gap) / (2 * root) };
  }
  const envelope = Math.exp(-damping * phase);
  const sine = root === 0 ? phase : Math.sin(root * phase) / root;
  return { even: envelope * Math.cos(root * phase), odd: envelope * sine };
}
