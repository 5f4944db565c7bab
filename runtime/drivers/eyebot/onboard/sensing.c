/* ---- Range finders. Echoes are remembered, so that the robot knows what is beside it between its rays. */

#define MOST_ECHOES 2048
#define MOST_POINTS 4096
#define ECHO_SPARE 0.04 /* metres kept from an echo, beyond the robot's clearance */
#define SAME_ECHO 0.02
#define EXPLAINED 0.05 /* an echo this near a wall of the map is of that wall */

enum { ECHO = 1, MAP = 2, ROBOT = 4, ANY = 7 };
/* Something near, which the robot's centre must keep `width` from. */
typedef struct { double x, y, width; int kind; } Point;

static Point echoes[MOST_ECHOES], points[MOST_POINTS];
static int echo_count, point_count;

static double apart(Pose pose, double x, double y) { return hypot(x - pose.x, y - pose.y); }
static double bearing_to(double x, double y) { return atan2(y - self->pose.y, x - self->pose.x); }

/* How far along a wall the point is that is nearest to a place, in metres. */
static double foot_on(const Wall *wall, double x, double y, double *gap) {
  double length = hypot(wall->x2 - wall->x1, wall->y2 - wall->y1);
  double east = (wall->x2 - wall->x1) / length, north = (wall->y2 - wall->y1) / length;
  double along = clamp((x - wall->x1) * east + (y - wall->y1) * north, 0, length);
  *gap = hypot(wall->x1 + along * east - x, wall->y1 + along * north - y);
  return along;
}

static int is_known(double x, double y) {
  for (const Wall *wall = WALLS; wall < WALLS + WALL_COUNT; wall++) {
    double gap;
    foot_on(wall, x, y, &gap);
    if (gap < EXPLAINED) return 1;
  }
  /* Another robot may have moved on since it was heard. */
  for (int at = 0; at < ROBOTS; at++) {
    if (at != SELF && apart(robots[at].pose, x, y) < RADIUS + 2 * EXPLAINED) return 1;
  }
  for (int at = 0; at < echo_count; at++) {
    if (hypot(echoes[at].x - x, echoes[at].y - y) < SAME_ECHO) return 1;
  }
  return 0;
}

/* A ray that passes through an echo shows it to have been noise, or a thing that has moved on. */
static void note_ray(Pose ray, double length) {
  int kept = 0;
  for (int at = 0; at < echo_count; at++) {
    Pose seen = offset_of((Pose){echoes[at].x, echoes[at].y, 0}, ray);
    int is_gone = seen.x > 0 && seen.x < length - 0.07 && fabs(seen.y) < SAME_ECHO / 4;
    if (!is_gone && !(at == 0 && echo_count == MOST_ECHOES)) echoes[kept++] = echoes[at];
  }
  echo_count = kept;
  double x = ray.x + length * cos(ray.yaw), y = ray.y + length * sin(ray.yaw);
  if (length < PSD_RANGE && !is_known(x, y)) echoes[echo_count++] = (Point){x, y, CLEARANCE + ECHO_SPARE, ECHO};
}

/* Each ray goes by the middle one of its last three readings, at the pose where that one was taken. */
static void read_ranges(void) {
  static const int IDS[3] = {PSD_FRONT, PSD_LEFT, PSD_RIGHT};
  static const double BEARINGS[3] = {0, PI / 2, -PI / 2};
  static struct { Pose ray; double length; } recent[3][3];
  static int count;
  for (int ray = 0; ray < 3; ray++) {
    int reading = PSDGet(IDS[ray]);
    recent[ray][count % 3].ray = (Pose){self->pose.x, self->pose.y, self->pose.yaw + BEARINGS[ray]};
    recent[ray][count % 3].length = reading > 0 ? fmin(PSD_RANGE, (reading + PSD_OFFSET) / 1000.0) : PSD_RANGE;
    double a = recent[ray][0].length, b = recent[ray][1].length, c = recent[ray][2].length;
    int middle = (a - b) * (a - c) <= 0 ? 0 : (b - a) * (b - c) <= 0 ? 1 : 2;
    if (count >= 2) note_ray(recent[ray][middle].ray, recent[ray][middle].length);
  }
  count++;
}

static void add_point(Point point, double reach) {
  if (point_count < MOST_POINTS && apart(self->pose, point.x, point.y) <= reach) points[point_count++] = point;
}

/* Gathers all that is within reach: other robots, echoes, and the map's walls as rows of points. */
static void sense(double reach) {
  read_ranges();
  point_count = 0;
  for (int at = 0; at < ROBOTS; at++) {
    if (at != SELF) add_point((Point){robots[at].pose.x, robots[at].pose.y, SEPARATION + ECHO_SPARE, ROBOT}, reach);
  }
  for (int at = 0; at < echo_count; at++) add_point(echoes[at], reach);
  for (const Wall *wall = WALLS; wall < WALLS + WALL_COUNT; wall++) {
    double gap, foot = foot_on(wall, self->pose.x, self->pose.y, &gap);
    double length = hypot(wall->x2 - wall->x1, wall->y2 - wall->y1);
    for (double along = fmax(0, foot - reach); gap <= reach && along < fmin(length, foot + reach) + SAME_ECHO; along += SAME_ECHO) {
      double share = fmin(1, along / length);
      add_point((Point){wall->x1 + share * (wall->x2 - wall->x1), wall->y1 + share * (wall->y2 - wall->y1), 0.95 * CLEARANCE, MAP}, reach);
    }
  }
}

/* How far the robot can go on a bearing, to `most`, with `slack` less room than it would like. */
static double free_range(double bearing, int kinds, double slack, double most) {
  double c = cos(bearing), s = sin(bearing);
  for (const Point *point = points; point < points + point_count; point++) {
    double east = point->x - self->pose.x, north = point->y - self->pose.y;
    double ahead = c * east + s * north, aside = c * north - s * east;
    double width = point->width - (point->kind == MAP ? 0 : slack);
    if (!(point->kind & kinds) || ahead <= 0 || fabs(aside) >= width) continue;
    most = fmin(most, fmax(0, ahead - sqrt(width * width - aside * aside)));
  }
  return most;
}

/* Never faster than lets it stop short of anything that is known, though another robot may be coming too. */
static int drive_with_care(double speed, double turn_rate, const Senses *senses) {
  double room = free_range(self->pose.yaw + (speed < 0 ? PI : 0), ANY, ECHO_SPARE, senses->top_speed);
  drive(clamp(speed, -room, room), clamp(turn_rate, -TOP_TURN_RATE, TOP_TURN_RATE));
  return fabs(speed) > 0.02 && room < 0.02;
}

/* A ray misses what the robot's shoulder would hit, so it now and then turns a quarter round, and back. */
static void look_round(double reach) {
  double facing = self->pose.yaw;
  for (int back = 0; back < 2; back++) {
    double error;
    for (int count = 0; fabs(error = wrap(facing + (back ? 0 : PI / 2) - self->pose.yaw)) > 0.05; count++) {
      if (count * TICK > 4 * PI / TOP_TURN_RATE) halt("it does not turn as it is told to");
      drive(0, clamp(8 * error, -TOP_TURN_RATE, TOP_TURN_RATE));
      tick();
      sense(reach);
    }
  }
}
