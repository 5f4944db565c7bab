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

/* Since the first call. OSGetCount will not do: headers give it in hundredths, and EyeSim's may stand still. */
static int milliseconds(void) {
  static long long first = -1;
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  long long now = time.tv_sec * 1000LL + time.tv_nsec / 1000000;
  if (first < 0) first = now;
  return (int)(now - first);
}

/* Where RoBIOS counts from. EyeSim passes millimetres in 16 bits, too few for every place on a map. */
static struct { double x, y; } placed;

static Pose odometry(void) {
  int x, y, phi;
  VWGetPosition(&x, &y, &phi);
  return (Pose){placed.x + x / 1000.0, placed.y + y / 1000.0, phi * PI / 180};
}

static void set_odometry(Pose pose) {
  placed.x = pose.x;
  placed.y = pose.y;
  VWSetPosition(0, 0, (int)lround(wrap(pose.yaw) * 180 / PI));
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
