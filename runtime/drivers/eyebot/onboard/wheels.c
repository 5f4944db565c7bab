/* ---- Wheels. RoBIOS counts in whole millimetres and degrees, and all else here in metres and radians. */

#define PI 3.14159265358979323846

/* Millimetres from the robot's centre to its range finders. With 0, things seem a little nearer than they are. */
#ifndef PSD_OFFSET
#define PSD_OFFSET 0
#endif

typedef struct { double x, y, yaw; } Pose;
/* Where the robot should be, and how that place moves. */
typedef struct { Pose pose; double speed, turn_rate; } Lead;

static double clamp(double value, double least, double most) { return fmin(most, fmax(least, value)); }
static double wrap(double angle) { return atan2(sin(angle), cos(angle)); }

static Pose odometry(void) {
  int x, y, phi;
  VWGetPosition(&x, &y, &phi);
  return (Pose){x / 1000.0, y / 1000.0, phi * PI / 180};
}

static void set_odometry(Pose pose) {
  VWSetPosition((int)lround(1000 * pose.x), (int)lround(1000 * pose.y), (int)lround(wrap(pose.yaw) * 180 / PI));
}

static void drive(double speed, double turn_rate) {
  VWSetSpeed((int)lround(1000 * speed), (int)lround(turn_rate * 180 / PI));
}

/* How far `to` is ahead of `from`, to its left, and turned from it. */
static Pose offset_of(Pose to, Pose from) {
  double east = to.x - from.x, north = to.y - from.y, c = cos(from.yaw), s = sin(from.yaw);
  return (Pose){c * east + s * north, c * north - s * east, wrap(to.yaw - from.yaw)};
}

/* Kanayama's law, stiff enough to keep within a centimetre or so. It may use half as much again as the limits. */
static void track_closely(Lead lead, Pose pose, double top_speed, double top_turn_rate) {
  Pose error = offset_of(lead.pose, pose);
  double speed = lead.speed * cos(error.yaw) + 3 * error.x;
  double turn_rate = lead.turn_rate + 60 * lead.speed * error.y + 5 * error.yaw;
  drive(clamp(speed, -1.5 * top_speed, 1.5 * top_speed), clamp(turn_rate, -1.5 * top_turn_rate, 1.5 * top_turn_rate));
}
