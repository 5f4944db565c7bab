/* ---- The mission. */

/* A robot that is further from its plan than its margin is where the proof does not hold. */
static void play(const Stage *stage) {
  const double duration = duration_of(stage), settling = 0.5, wheel_lag = 0.06;
  for (double time; (time = (milliseconds() - self->start) / 1000.0) < duration + settling; tick()) {
    Lead lead = lead_at(stage, time + wheel_lag);
    lead.pose = lead_at(stage, time).pose;
    if (hypot(lead.pose.x - self->pose.x, lead.pose.y - self->pose.y) > CLEARANCE) halt("it has left its path");
    track_closely(lead, self->pose, TOP_SPEED, TOP_TURN_RATE);
  }
}

static void interrupt(int number) { is_interrupted = number; }

int main(void) {
  signal(SIGINT, interrupt);
  signal(SIGTERM, interrupt);
  drive(0, 0);
  set_odometry(self->pose = START);
  RADIOInit();
  printf(ROBOT_NAME " takes itself to be at its start, and waits for the others\n");
  find_others();
  for (int stage = 0; stage < STAGE_COUNT; stage++) {
    start_together(stage);
#if SENSES
    if (STAGES[stage].senses) feel(&STAGES[stage]);
#endif
    if (!STAGES[stage].senses) play(&STAGES[stage]);
  }
  drive(0, 0);
  self->stage = STAGE_COUNT;
  self->state = WAITING;
  /* Those that are still on their way keep clear of where it was last heard. */
  for (int count = 0; count < 20; count++) tick();
  printf(ROBOT_NAME " has arrived\n");
  RADIORelease();
  return 0;
}
