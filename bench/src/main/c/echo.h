/* What the two echo pairs share. Each keeps one message under way on every association, and
 * prints the round trips of each second, after one second of warm-up. Usage: PROGRAM PORT SECONDS */
#include <arpa/inet.h>
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

/* The message is as long as a Write-Replace Warning Request of one page. */
enum { ASSOCIATIONS = 10, MESSAGE_OCTETS = 140 };

static void require(int condition, const char *what) {
  if (!condition) {
    perror(what);
    exit(1);
  }
}

static long now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static struct sockaddr_in loopback(int port) {
  return (struct sockaddr_in){
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
}

/* Splits the process in two, and returns whether this is the one that echoes. It ends with the other. */
static int fork_echoing_side(void) {
  pid_t child = fork();
  require(child >= 0, "fork");
  if (child == 0) prctl(PR_SET_PDEATHSIG, SIGKILL);
  return child == 0;
}

/* Prints and clears the count when a second is over, and exits after the last. */
static void report(long *round_trips, int seconds) {
  static long start_ms;
  static int second;
  long now = now_ms();
  if (start_ms == 0) start_ms = now;
  if (now - start_ms < 1000) return;
  if (second > 0) printf("%ld\n", *round_trips * 1000 / (now - start_ms));
  if (second++ == seconds) exit(0);
  *round_trips = 0;
  start_ms = now;
}
