// A control: it follows the plan, and swings from side to side as it goes.

function weave(robot, { width, period }) {
  return ({ time, position, reference }) => {
    const [east, north] = reference.velocity;
    // The swing grows with the planned speed, so it dies away at the goal.
    const swing = ((width / 2) * Math.sin((2 * Math.PI * time) / period)) / robot.maxSpeed;
    const offset = [-north * swing, east * swing, 0];
    return reference.velocity.map(
      (speed, axis) => speed + 2 * (reference.position[axis] + offset[axis] - position[axis]),
    );
  };
}

export default {
  declarations: `
    /// Swings across the planned path.
    extern control weave(width: positive length = 40 cm, period: positive time = 3 s)
  `,
  control: { weave },
};
