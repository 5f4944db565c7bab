/** Posts that touch, in an arc across the way east and open to the west. */
export const CUP =
  "[for i in -7..8: hidden(cylinder((2, 0) m + (cos(i * 15 deg), sin(i * 15 deg)) * 1.2 m, radius: 15 cm))]";

/** A mission in which a swarm at (0, 0) does some steps, by default a search for a source. */
export function missionOf({
  count = 4,
  vehicle = "crazyflie",
  start = "grid(spacing: 60 cm)",
  source = [5, 0.5],
  signal = "quadratic()",
  obstacles = "[]",
  options = "",
  steps = `s seek mast { ${options} }`,
}) {
  const flies = vehicle === "crazyflie";
  return `
    map m { bounds: box((-3, -4, 0) m, (8, 4, 3) m), obstacles: ${obstacles} }
    swarm s { vehicle: ${vehicle}, count: ${count}, start: ${start} at (0, 0) m }
    ${steps.includes("mast") ? `target mast = source((${source.join(", ")}) m, signal: ${signal})` : ""}
    mission x on m {
      ${flies ? "s takeoff to 1 m" : ""}
      ${steps}
      ${flies ? "s land" : ""}
    }`;
}
