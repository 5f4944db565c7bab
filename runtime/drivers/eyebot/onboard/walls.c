/* ---- Wall following, after Fink (2019), table 3.1. A wall is left by DistBug's rule. */

#define MOST_CRUMBS 4096
#define LOOK_EVERY 0.4 /* metres */

/* A place on the way along a wall, and the radians turned in getting there. */
typedef struct { Pose pose; double turned; int counts; } Crumb;

static struct {
  int side; /* the wall is on its left (1), or its right (-1) */
  double heading;
  double lapped; /* the nearest that a full lap has come to the goal */
  Crumb crumbs[MOST_CRUMBS];
  int count;
} wall;

/* Of those ahead, or on one side. With none, the robot turns that way to find one. */
static double nearest_wall(int side, const Senses *senses, double *bearing) {
  double least = INFINITY, east = 0, north = 0;
  for (int pass = 0; pass < 2; pass++) {
    for (const Point *point = points; point < points + point_count; point++) {
      double way = bearing_to(point->x, point->y), gap = apart(self->pose, point->x, point->y);
      if (point->kind == ROBOT) gap -= RADIUS;
      if (fabs(wrap(way - wall.heading - side * PI / 2)) > 0.61 * PI) continue;
      if (pass == 0) least = fmin(least, gap);
      else east += exp((least - gap) / 0.01) * cos(way), north += exp((least - gap) / 0.01) * sin(way);
    }
  }
  *bearing = isinf(least) ? wall.heading + side * 0.51 * PI : atan2(north, east);
  return isinf(least) ? senses->gap : least;
}

static double nearest_crumb_to(Pose target) {
  double least = INFINITY;
  for (int at = 0; at < wall.count; at++) least = fmin(least, apart(wall.crumbs[at].pose, target.x, target.y));
  return least;
}

static void take_to_wall(double heading, const Senses *senses) {
  double gap = senses->gap, bearing;
  self->state = AVOIDING;
  wall.heading = heading;
  /* What it left a moment ago was the same wall, so it goes on as it was. */
  if (wall.count > 0 && apart(wall.crumbs[wall.count - 1].pose, self->pose.x, self->pose.y) < 2 * gap) return;
  wall.count = 0;
  nearest_wall(0, senses, &bearing);
  double slant = wrap(bearing - heading);
  double port = free_range(heading + PI / 2, ANY, 0, 2 * gap), starboard = free_range(heading - PI / 2, ANY, 0, 2 * gap);
  if (fmin(port, starboard) >= gap && fabs(slant) > PI / 9) wall.side = slant > 0 ? 1 : -1;
  else wall.side = port >= starboard ? -1 : 1;
}

/* The target is in sight, or the way towards it is free to nearer than the robot has yet been. */
static int may_leave(Pose target, int is_goal, const Senses *senses) {
  double way = apart(self->pose, target.x, target.y);
  double range = free_range(bearing_to(target.x, target.y), ANY, 0, fmin(way, 2 * senses->gap));
  if (range < way - ECHO_SPARE) return wall.count > 0 && way - range <= nearest_crumb_to(target) - senses->gap;
  /* A target that is still on the near side of the wall is about to go through it. */
  for (const Point *point = points; point < points + point_count && !is_goal; point++) {
    if (point->kind != ROBOT && apart(target, point->x, point->y) <= senses->gap) return 0;
  }
  return 1;
}

/* It may have strayed onto a thing that stands apart, so it gives up only after a lap that gains nothing. */
static void drop_crumb(Pose goal, int counts, double gap) {
  Crumb crumb = {self->pose, 0, counts};
  if (wall.count > 0) {
    const Crumb *last = &wall.crumbs[wall.count - 1];
    if (apart(last->pose, crumb.pose.x, crumb.pose.y) < 0.2 * gap) return;
    crumb.pose.yaw = atan2(crumb.pose.y - last->pose.y, crumb.pose.x - last->pose.x);
    crumb.turned = last->turned + wrap(crumb.pose.yaw - last->pose.yaw);
  }
  if (wall.count == MOST_CRUMBS) halt("the wall that it follows has no end");
  wall.crumbs[wall.count++] = crumb;
  for (const Crumb *old = wall.crumbs; old < wall.crumbs + wall.count; old++) {
    if (!old->counts || fabs(crumb.turned - old->turned) < 1.75 * PI || apart(old->pose, crumb.pose.x, crumb.pose.y) > 0.4 * gap) continue;
    double nearest = nearest_crumb_to(goal);
    if (nearest > wall.lapped - gap) halt("it has followed a wall right round, and found no way to its goal");
    wall.lapped = nearest;
    wall.count = 0;
    self->state = RUNNING;
  }
}

static void follow_wall(const Senses *senses) {
  double gap = senses->gap, bearing, range = nearest_wall(wall.side, senses, &bearing);
  double veer = atan2(senses->gain * (gap - range), senses->lead * range / gap);
  double heading = bearing - wall.side * (PI / 2 + veer), ahead = gap - CLEARANCE - ECHO_SPARE;
  for (int turns = 0; turns < 36 && free_range(heading, ANY, 0, ahead) < ahead; turns++) heading -= wall.side * PI / 18;
  wall.heading = heading;
  double error = wrap(heading - self->pose.yaw);
  double speed = 2.0 / 3 * senses->top_speed * clamp(fmin(range, free_range(heading, ANY, 0, gap)) / gap, 0.3, 1);
  drive_with_care(speed * fmax(0, cos(error)), 5 * error, senses);
}

/* Loria's law. From point to point, the heading that is wanted is the bearing of the place. Says whether it is held up. */
static int track(Lead lead, int is_astray, const Senses *senses) {
  Pose error = offset_of(lead.pose, self->pose);
  if (is_astray) {
    lead = (Lead){lead.pose, lead.speed * cos(error.yaw), 0};
    error.yaw = atan2(error.y, error.x);
  }
  double pulse = fmod((milliseconds() - self->start) / 1000.0, senses->period) < 0.75 * senses->period;
  double speed = lead.speed + senses->along * error.x;
  double turn_rate = lead.turn_rate + senses->across * pulse * tanh(error.y) + senses->heading * error.yaw;
  return drive_with_care(is_astray ? fmax(0, speed) : speed, turn_rate, senses);
}

/* The virtual leader waits for this robot, and for any other that is not going round something. */
static double pace_of(const Stage *stage, double lag, double leash) {
  double strain = self->state == AVOIDING ? 0 : lag / leash;
  for (int at = 0; at < ROBOTS && self->state != AVOIDING; at++) {
    if (robots[at].stage == self->stage && robots[at].state == RUNNING) strain = fmax(strain, self->clock - robots[at].clock);
  }
  return stage->senses->pace * clamp(2 - strain, 0, 1);
}

/* Ends exactly where the next stage begins. */
static void dock(Pose end, const Senses *senses) {
  for (int count = 0; count * TICK < 30; count++, tick()) {
    Pose error = offset_of(end, self->pose);
    if (hypot(error.x, error.y) < 0.005) break;
    double turn = atan(error.y / error.x); /* forwards or backwards, whichever is the lesser turn */
    sense(3 * senses->gap);
    drive_with_care(fabs(turn) < 0.3 ? 1.5 * error.x : 0, 4 * turn, senses);
  }
  if (apart(self->pose, end.x, end.y) > CLEARANCE - RADIUS + 0.005) halt("something keeps it from its goal");
  for (int count = 0; count * TICK < 10 && fabs(wrap(end.yaw - self->pose.yaw)) > 0.015; count++, tick()) {
    drive(0, clamp(4 * wrap(end.yaw - self->pose.yaw), -TOP_TURN_RATE, TOP_TURN_RATE));
  }
}

static void feel(const Stage *stage) {
  const Senses *senses = stage->senses;
  const double duration = duration_of(stage), gap = senses->gap, reach = 3 * gap;
  double rate = 0, unseen = LOOK_EVERY, held = 0, still = 0;
  int is_rejoining = 0;
  Pose last = self->pose, anchor = self->pose;
  wall.count = 0;
  wall.lapped = INFINITY;
  while (self->clock < duration || apart(self->pose, stage->end.x, stage->end.y) > RADIUS / 2) {
    sense(reach);
    if ((unseen += apart(last, self->pose.x, self->pose.y)) >= LOOK_EVERY) {
      look_round(reach);
      unseen = rate = 0;
    }
    last = self->pose;
    Lead lead = lead_at(stage, self->clock);
    lead.speed *= rate;
    lead.turn_rate *= rate;
    double lag = apart(self->pose, lead.pose.x, lead.pose.y), way = bearing_to(lead.pose.x, lead.pose.y);
    double ahead = fmin(gap - CLEARANCE + 0.05, apart(self->pose, stage->end.x, stage->end.y) - ECHO_SPARE);
    int is_over = self->clock >= duration;

    if (self->state == AVOIDING) {
      if (may_leave(lead.pose, is_over, senses)) self->state = RUNNING;
    } else if (held > 2 || (fabs(wrap(way - self->pose.yaw)) < PI / 2 && free_range(self->pose.yaw, ECHO, 0, ahead) < ahead)) {
      take_to_wall(self->pose.yaw, senses);
    } else if (lag > gap && free_range(way, MAP, 0, gap - CLEARANCE) < gap - CLEARANCE) {
      take_to_wall(way, senses);
    }
    is_rejoining = self->state == AVOIDING || (is_rejoining && lag > RADIUS);
    if (self->state == AVOIDING) {
      held = 0;
      follow_wall(senses);
      drop_crumb(stage->end, is_over, gap);
    } else {
      held = track(lead, is_rejoining || (lead.speed == 0 && lead.turn_rate == 0 && lag > RADIUS / 4), senses) ? held + TICK : 0;
    }

    if (apart(anchor, self->pose.x, self->pose.y) > RADIUS / 2 || rate > 0.5 * senses->pace) anchor = self->pose, still = 0;
    if ((still += TICK) > 60) halt("it has got nowhere for a minute");
    self->clock = fmin(duration, self->clock + rate * TICK);
    rate += clamp((is_over ? 0 : pace_of(stage, lag, is_rejoining ? 4 * RADIUS : RADIUS)) - rate, -2 * TICK, 2 * TICK);
    tick();
  }
  self->state = AVOIDING; /* so that nobody waits for it */
  dock(stage->end, senses);
}
