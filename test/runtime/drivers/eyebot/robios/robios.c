/* Each call is a line to floor.ts, which answers with a line. So the program lives in the test's time. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "eyebot.h"

static const char *ask(const char *format, ...) {
  static FILE *calls, *answers;
  static char answer[1024];
  va_list values;
  if (!calls) calls = fopen(getenv("ROBIOS_CALLS"), "w"), answers = fopen(getenv("ROBIOS_ANSWERS"), "r");
  alarm(60); /* a program that spins, or whose test has gone, ends */
  va_start(values, format);
  vfprintf(calls, format, values);
  va_end(values);
  fputc('\n', calls);
  fflush(calls);
  if (!fgets(answer, sizeof answer, answers)) exit(3);
  return answer;
}

/* The floor waits for the pipes to be opened, even by a program that ends at once. */
__attribute__((constructor)) static void boot(void) { ask("OSGetCount"); }

/* In place of the C library's. */
int clock_gettime(clockid_t clock, struct timespec *time) {
  long milliseconds = atol(ask("clock_gettime %d", (int)clock));
  *time = (struct timespec){4000000 + milliseconds / 1000, milliseconds % 1000 * 1000000};
  return 0;
}

int VWSetSpeed(int speed, int turn_rate) { return atoi(ask("VWSetSpeed %d %d", speed, turn_rate)); }
int VWGetSpeed(int *speed, int *turn_rate) { return sscanf(ask("VWGetSpeed"), "%d %d", speed, turn_rate) != 2; }
int VWSetPosition(int x, int y, int phi) { return atoi(ask("VWSetPosition %d %d %d", x, y, phi)); }
int VWGetPosition(int *x, int *y, int *phi) { return sscanf(ask("VWGetPosition"), "%d %d %d", x, y, phi) != 3; }
int PSDGet(int sensor) { return atoi(ask("PSDGet %d", sensor)); }
int OSWait(int milliseconds) { return atoi(ask("OSWait %d", milliseconds)); }
int OSGetCount(void) { return atoi(ask("OSGetCount")); }
int RADIOInit(void) { return atoi(ask("RADIOInit")); }
int RADIORelease(void) { return atoi(ask("RADIORelease")); }
int RADIOGetID(void) { return atoi(ask("RADIOGetID")); }
int RADIOSend(int id, char *text) { return atoi(ask("RADIOSend %d %s", id, text)); }
int RADIOCheck(void) { return atoi(ask("RADIOCheck")); }

int RADIOReceive(int *id, char *text, int size) {
  char words[1024] = "";
  sscanf(ask("RADIOReceive"), "%d %1023[^\n]", id, words);
  return snprintf(text, (size_t)size, "%s", words) < 0;
}

int RADIOStatus(int ids[]) {
  int count = 0, used;
  for (const char *rest = ask("RADIOStatus"); sscanf(rest, "%d%n", &ids[count], &used) == 1; rest += used) count++;
  return count;
}
