// An avoidance strategy: whatever is near pushes the robot away, the harder the nearer it is.

function berth(robot, { reach, push }) {
  return ({ wanted, neighbours, obstacles }) => {
    const velocity = [...wanted];
    for (const { distance, away } of [...neighbours(reach), ...obstacles(reach)]) {
      const nearness = (reach - distance) / (reach - robot.margin);
      for (const axis of [0, 1, 2]) velocity[axis] += push * nearness * away[axis];
    }
    return velocity;
  };
}

export default {
  declarations: `
    /// Gives robots and obstacles a wide berth.
    extern avoidance berth(reach: positive length = 70 cm, push: positive speed = 1 m/s)
  `,
  avoidance: { berth },
};
