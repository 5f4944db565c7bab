/* ---- What a mission is made of. */

/* Coefficients ascend, in seconds from the piece's start. */
typedef struct { double duration, x[8], y[8], yaw[8]; } Piece;
typedef struct { double x1, y1, x2, y2; } Wall;

/* The settings of `leader_follower` and `wall_follow`. */
typedef struct { double along, heading, across, period, gap, gain, lead, top_speed, pace; } Senses;

typedef struct {
  int line;             /* in the mission's file */
  const Piece *pieces;  /* the robot's motion, or in a stage that senses, its virtual leader's */
  int count;
  Pose end;
  const Senses *senses; /* none where the motion is proven */
} Stage;

static double evaluate(const double *terms, double time, int is_rate) {
  double sum = 0;
  for (int power = 7; power >= is_rate; power--) sum = sum * time + terms[power] * (is_rate ? power : 1);
  return sum;
}

static double duration_of(const Stage *stage) {
  double sum = 0;
  for (int at = 0; at < stage->count; at++) sum += stage->pieces[at].duration;
  return sum;
}

/* After its last piece, the lead stands at the stage's end. */
static Lead lead_at(const Stage *stage, double time) {
  for (const Piece *piece = stage->pieces; piece && piece < stage->pieces + stage->count; piece++) {
    if (time < piece->duration) {
      Pose pose = {evaluate(piece->x, time, 0), evaluate(piece->y, time, 0), evaluate(piece->yaw, time, 0)};
      double speed = evaluate(piece->x, time, 1) * cos(pose.yaw) + evaluate(piece->y, time, 1) * sin(pose.yaw);
      return (Lead){pose, speed, evaluate(piece->yaw, time, 1)};
    }
    time -= piece->duration;
  }
  return (Lead){stage->end, 0, 0};
}
