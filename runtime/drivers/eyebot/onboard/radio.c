/* ---- Radio. Each robot tells the others how it stands, ten times a second. */

#define TICK_MS 50
#define TICK (TICK_MS / 1000.0)
#define COUNTDOWN_MS 1000 /* from the last robot's being ready to the common start */
#define SILENCE_MS 1500   /* after which a robot is lost, and all stop */
#define SEARCHING -1      /* the stage of one that has yet to find the others, and may be deaf for seconds */

enum { WAITING, RUNNING, AVOIDING, HALTED };

typedef struct {
  int is_heard, heard, id, stage, state;
  int start; /* of its stage, by this robot's count */
  Pose pose;
  double clock; /* its place in its stage's motion */
} Robot;

static Robot robots[ROBOTS];
static Robot *const self = &robots[SELF];
static volatile sig_atomic_t is_interrupted;

static void tell(int id) {
  char text[120];
  snprintf(text, sizeof text, MISSION_TAG " %d %d %d %d %ld %ld %ld", SELF, self->stage, self->state,
           milliseconds() - self->start, lround(1000 * self->pose.x), lround(1000 * self->pose.y), lround(1000 * self->clock));
  RADIOSend(id, text);
}

static void tell_all(void) {
  for (int at = 0; at < ROBOTS; at++) {
    if (at != SELF && robots[at].is_heard) tell(robots[at].id);
  }
}

static void hear_all(void) {
  while (RADIOCheck() > 0) {
    char text[120] = "";
    int id, at, stage, state, elapsed, x, y, clock;
    RADIOReceive(&id, text, sizeof text - 1);
    if (sscanf(text, MISSION_TAG " %d %d %d %d %d %d %d", &at, &stage, &state, &elapsed, &x, &y, &clock) != 7) continue;
    if (at < 0 || at >= ROBOTS || at == SELF || stage < robots[at].stage) continue;
    /* A message is only ever late, so the earliest start that any gives is the truest. */
    int now = milliseconds(), start = now - elapsed;
    if (robots[at].stage == stage && robots[at].state != WAITING && robots[at].start < start) start = robots[at].start;
    robots[at] = (Robot){1, now, id, stage, state, start, {x / 1000.0, y / 1000.0, 0}, clock / 1000.0};
  }
}

/* Stops this robot and all the others, and ends the program. */
static void halt(const char *reason) {
  drive(0, 0);
  fprintf(stderr, ROBOT_NAME " stops on line %d: %s\n", STAGES[(int)clamp(self->stage, 0, STAGE_COUNT - 1)].line, reason);
  self->state = HALTED;
  for (int count = 0; count < 10; count++) {
    tell_all();
    OSWait(TICK_MS);
  }
  RADIORelease();
  exit(1);
}

/* Ends one turn of any loop, and begins the next with fresh news. */
static void tick(void) {
  static int count, began;
  if (count++ % 2 == 0) tell_all();
  int spent = milliseconds() - began;
  OSWait(spent >= 0 && spent < TICK_MS ? TICK_MS - spent : 1);
  began = milliseconds();
  self->pose = odometry();
  if (ROBOTS > 1) hear_all();
  if (is_interrupted) halt("it was interrupted");
  for (const Robot *other = robots; other < robots + ROBOTS; other++) {
    if (other == self || !other->is_heard || other->stage == STAGE_COUNT) continue;
    if (other->state == HALTED) halt("another robot has stopped");
    if (self->state != WAITING && began - other->heard > SILENCE_MS) halt("another robot has fallen silent");
  }
}

/* Calls on every robot that the radio knows, once a second, until those of this mission have answered. */
static void find_others(void) {
  for (int at = 0; at < ROBOTS; at++) robots[at].stage = SEARCHING;
  for (int count = 0, found = 1; found < ROBOTS; count++) {
    int ids[256], known = count % 20 == 0 ? RADIOStatus(ids) : 0;
    for (int at = 0; at < known && at < 256; at++) {
      if (ids[at] != RADIOGetID()) tell(ids[at]);
    }
    tick();
    found = 1;
    for (int at = 0; at < ROBOTS; at++) found += robots[at].is_heard;
  }
}

/* The hand-shake: once all wait for a stage, the first robot counts down, and the others take its time. */
static void start_together(int stage) {
  drive(0, 0);
  *self = (Robot){.stage = stage, .state = WAITING, .pose = self->pose};
  while (self->state == WAITING || milliseconds() < self->start) {
    int ready = 0;
    tick();
    for (int at = 0; at < ROBOTS; at++) {
      int is_silent = at != SELF && milliseconds() - robots[at].heard > SILENCE_MS;
      if (is_silent && stage > 0) halt("another robot has fallen silent");
      ready += !is_silent && robots[at].stage >= stage;
    }
    if (SELF == 0 && self->state == WAITING && ready == ROBOTS) {
      self->start = milliseconds() + COUNTDOWN_MS;
      self->state = RUNNING;
    } else if (SELF != 0 && robots[0].stage >= stage && (robots[0].stage > stage || robots[0].state != WAITING)) {
      self->start = robots[0].stage > stage ? milliseconds() : robots[0].start;
      self->state = RUNNING;
    }
  }
}
