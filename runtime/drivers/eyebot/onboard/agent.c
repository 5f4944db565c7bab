/* ---- The agent. It answers each signed datagram with the robot's state, and sends nothing unasked. */

#define PROTOCOL 1
#define PERIOD_MS 10
#define WATCHDOG_MS 500 /* of silence, within which the wheels are stopped */
#define TURNING_MS 100  /* for which a robot that hears nothing goes on turning */
#define TOP_SPEED 0.5
#define TOP_TURN_RATE PI

static unsigned char key[32];
static char boot[17]; /* random, so that what was said to an earlier run counts for nothing */
static volatile sig_atomic_t is_interrupted;

/* The host that has the robot, and its last order. */
static struct { char name[17]; int serial, heard, is_live; } host;
static struct { Lead lead; int time, is_going; } order;

static void obey(const char *words) {
  int x, y, yaw, speed, turn_rate, count;
  if (sscanf(words, "go %d %d %d %d %d", &x, &y, &yaw, &speed, &turn_rate) == 5) {
    order.lead = (Lead){{x / 1000.0, y / 1000.0, yaw / 1000.0}, speed / 1000.0, turn_rate / 1000.0};
    order.time = milliseconds();
    order.is_going = 1;
  } else if ((count = sscanf(words, "place %d %d %d", &x, &y, &yaw)) >= 2) {
    set_odometry((Pose){x / 1000.0, y / 1000.0, count == 3 ? yaw / 1000.0 : odometry().yaw});
  } else {
    order.is_going = 0;
    drive(0, 0);
  }
}

/* An order counts if it answers a recent state of this run, and is later than the host's last. */
static void hear(const char *name, const char *run, int stamp, int serial, const char *words) {
  int now = milliseconds();
  if (strcmp(run, boot) != 0 || stamp > now || now - stamp >= WATCHDOG_MS) return;
  if (strcmp(name, host.name) == 0 ? serial <= host.serial : host.is_live) return;
  snprintf(host.name, sizeof host.name, "%s", name);
  host.serial = serial;
  host.heard = now;
  host.is_live = 1;
  obey(words);
}

static void serve(int port) {
  char message[LONGEST_MESSAGE + 1], name[17], run[17];
  struct sockaddr_in sender;
  socklen_t size = sizeof sender;
  ssize_t length;
  /* A flood must not keep the watchdog from its turn. */
  for (int count = 0; count < 64 && (length = recvfrom(port, message, LONGEST_MESSAGE, 0, (struct sockaddr *)&sender, &size)) >= 0; count++) {
    int stamp, serial, words = 0, speed, turn_rate;
    message[length] = 0;
    if (!is_signed(key, message, (size_t)length)) continue;
    message[length - SIGNATURE - 1] = 0;
    if (sscanf(message, "order %16s %16s %d %d %n", name, run, &stamp, &serial, &words) != 4) continue;
    hear(name, run, stamp, serial, message + words);

    Pose pose = odometry();
    int ranges[3] = {PSDGet(PSD_FRONT), PSDGet(PSD_LEFT), PSDGet(PSD_RIGHT)};
    for (int at = 0; at < 3; at++) ranges[at] = ranges[at] > 0 ? ranges[at] + PSD_OFFSET : 0;
    VWGetSpeed(&speed, &turn_rate);
    int obeyed = strcmp(name, host.name) == 0 ? host.serial : host.is_live ? -1 : 0;
    length = snprintf(message, LONGEST_MESSAGE - SIGNATURE - 1, "state %s %d %s %d %d %d %ld %ld %ld %d %ld %d %d %d ", name, PROTOCOL,
                      boot, milliseconds(), serial, obeyed, lround(1000 * pose.x), lround(1000 * pose.y), lround(1000 * pose.yaw),
                      speed, lround(turn_rate * 1000 * PI / 180), ranges[0], ranges[1], ranges[2]);
    sign(key, message, (size_t)length - 1, message + length);
    sendto(port, message, (size_t)length + SIGNATURE, 0, (struct sockaddr *)&sender, size);
  }
}

/* Between orders the lead goes on as it was going, and then straight, which is the way that is kept clear. */
static void steer(void) {
  int now = milliseconds(), age = now - order.time;
  if (now - host.heard >= WATCHDOG_MS) host.is_live = 0;
  if (order.is_going && age >= WATCHDOG_MS - PERIOD_MS) obey("stop");
  if (!order.is_going) return;
  Lead lead = order.lead;
  lead.pose.yaw += lead.turn_rate * fmin(age, TURNING_MS) / 1000;
  lead.pose.x += lead.speed * age / 1000 * cos(lead.pose.yaw);
  lead.pose.y += lead.speed * age / 1000 * sin(lead.pose.yaw);
  if (age > TURNING_MS) lead.turn_rate = 0;
  track_closely(lead, odometry(), TOP_SPEED, TOP_TURN_RATE);
}

static void show(const char *deed, int speed, int turn_rate) {
  int x, y, phi;
  VWSetSpeed(speed, turn_rate);
  for (int count = 0; count < 20 && !is_interrupted; count++) OSWait(100);
  VWSetSpeed(0, 0);
  OSWait(500);
  VWGetPosition(&x, &y, &phi);
  printf("%s\n  x %d, y %d, phi %d; front %d, left %d, right %d\n", deed, x, y, phi, PSDGet(PSD_FRONT), PSDGet(PSD_LEFT), PSDGet(PSD_RIGHT));
}

/* What Skein takes for granted of RoBIOS, to be seen with one's own eyes. */
static int check(void) {
  VWSetPosition(0, 0, 0);
  show("It has stood still. Expect 0, 0, 0; ranges in mm, and over 800 or 0 where nothing is near.", 0, 0);
  show("It should have gone 20 cm ahead. Expect 200, 0, 0.", 100, 0);
  show("It should have turned a quarter to its LEFT. Expect 200, 0, 90.", 0, 45);
  VWSetPosition(0, 0, 90);
  show("It should have gone 20 cm ahead. Expect 0, 200, 90.", 100, 0);
  return 0;
}

static int fail(const char *problem) {
  fprintf(stderr, "%s\nusage: agent.x KEY_FILE [PORT [ADDRESS]], or agent.x --check\n", problem);
  return 2;
}

/* The key is the SHA-256 of the file's text, less the spaces around it. */
static int read_key(const char *path) {
  char text[4096];
  FILE *file = fopen(path, "rb");
  if (!file) return 0;
  size_t first = 0, end = fread(text, 1, sizeof text, file);
  fclose(file);
  while (first < end && isspace((unsigned char)text[first])) first++;
  while (first < end && isspace((unsigned char)text[end - 1])) end--;
  sha256(text + first, end - first, key);
  return end - first >= 16;
}

static int draw_boot(void) {
  unsigned long long number;
  FILE *file = fopen("/dev/urandom", "rb");
  int is_drawn = file && fread(&number, sizeof number, 1, file) == 1;
  if (file) fclose(file);
  return is_drawn && snprintf(boot, sizeof boot, "%016llx", number) > 0;
}

static void interrupt(int number) { is_interrupted = number; }

int main(int count, char **words) {
  signal(SIGINT, interrupt);
  signal(SIGTERM, interrupt);
  signal(SIGHUP, interrupt);
  if (count == 2 && strcmp(words[1], "--check") == 0) return check();
  if (count < 2 || !read_key(words[1])) return fail("the key file must be there, and hold at least 16 characters");
  if (!draw_boot()) return fail("cannot read /dev/urandom");
  int number = count > 2 ? atoi(words[2]) : 14700, port = socket(AF_INET, SOCK_DGRAM, 0);
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons((uint16_t)number)};
  if (number < 1 || number > 65535) return fail("the port must be from 1 to 65535");
  if (count > 3 && inet_pton(AF_INET, words[3], &address.sin_addr) != 1) return fail("the address must be like 10.0.0.7");
  if (port < 0 || bind(port, (struct sockaddr *)&address, sizeof address) < 0) return fail(strerror(errno));
  fcntl(port, F_SETFL, O_NONBLOCK);

  drive(0, 0);
  printf("the agent listens on UDP port %d\n", number);
  fflush(stdout);
  while (!is_interrupted) {
    serve(port);
    steer();
    OSWait(PERIOD_MS);
  }
  drive(0, 0);
  return 0;
}
