/* A bare echo pair on the kernel's SCTP: two processes of one thread each, over loopback. */
#include "echo.h"

#include <linux/sctp.h>

static int open_socket(void) {
  int fd = socket(AF_INET, SOCK_STREAM, IPPROTO_SCTP), on = 1;
  require(fd >= 0, "socket");
  require(setsockopt(fd, IPPROTO_SCTP, SCTP_NODELAY, &on, sizeof on) == 0, "SCTP_NODELAY");
  return fd;
}

int main(int argc, char **argv) {
  require(argc == 3, "give a port and the seconds");
  struct sockaddr_in address = loopback(atoi(argv[1]));
  int seconds = atoi(argv[2]), listener = open_socket();
  require(bind(listener, (void *)&address, sizeof address) == 0, "bind");
  require(listen(listener, ASSOCIATIONS) == 0, "listen");
  int echoing = fork_echoing_side();

  char message[2 * MESSAGE_OCTETS] = {0};
  struct pollfd ends[ASSOCIATIONS];
  for (int i = 0; i < ASSOCIATIONS; i++) {
    int fd = echoing ? accept(listener, NULL, NULL) : open_socket();
    require(fd >= 0, "accept");
    if (!echoing) {
      require(connect(fd, (void *)&address, sizeof address) == 0, "connect");
      require(write(fd, message, MESSAGE_OCTETS) == MESSAGE_OCTETS, "write");
    }
    ends[i] = (struct pollfd){.fd = fd, .events = POLLIN};
  }

  for (long round_trips = 0;;) {
    poll(ends, ASSOCIATIONS, 100);
    for (int i = 0; i < ASSOCIATIONS; i++) {
      if (!ends[i].revents) continue;
      int passed_on = read(ends[i].fd, message, sizeof message) == MESSAGE_OCTETS &&
                      write(ends[i].fd, message, MESSAGE_OCTETS) == MESSAGE_OCTETS;
      if (echoing && !passed_on) return 0;
      require(passed_on, "echo");
      round_trips++;
    }
    if (!echoing) report(&round_trips, seconds);
  }
}
