/* A bare echo pair on usrsctp: two processes of one thread each, in UDP over loopback. Like Tocsin,
 * each owns its UDP socket and feeds the library through AF_CONN. */
#include "echo.h"

#include <usrsctp.h>

enum { TICK_MS = 10 };

static int udp;
static struct sockaddr_in peer;
static long round_trips;

/* The sockets that the last packet touched. An upcall must not call the library. */
static struct socket *changed[4 * ASSOCIATIONS];
static size_t changed_count;

static int send_packet(void *token, void *packet, size_t length, uint8_t tos, uint8_t df) {
  sendto(udp, packet, length, 0, (void *)&peer, sizeof peer);
  return 0;
}

static void note(struct socket *end, void *argument, int flags) {
  if (changed_count < sizeof changed / sizeof *changed) changed[changed_count++] = end;
}

static void watch(struct socket *end) {
  int on = 1;
  require(end != NULL, "usrsctp_socket");
  usrsctp_set_non_blocking(end, 1);
  require(usrsctp_setsockopt(end, IPPROTO_SCTP, SCTP_NODELAY, &on, sizeof on) == 0, "SCTP_NODELAY");
  usrsctp_set_upcall(end, note, NULL);
}

static void send_message(struct socket *end, const char *message) {
  ssize_t sent = usrsctp_sendv(end, message, MESSAGE_OCTETS, NULL, 0, NULL, 0, SCTP_SENDV_NOINFO, 0);
  require(sent == MESSAGE_OCTETS, "usrsctp_sendv");
}

static void echo(struct socket *end) {
  char message[2 * MESSAGE_OCTETS];
  socklen_t info_length = 0;
  unsigned info_type;
  int flags = 0;
  ssize_t length = usrsctp_recvv(end, message, sizeof message, NULL, NULL, NULL, &info_length, &info_type, &flags);
  if (length < 0 && errno == EAGAIN) return;
  require(length == MESSAGE_OCTETS, "usrsctp_recvv");
  send_message(end, message);
  round_trips++;
}

static struct socket *open_socket(int port) {
  struct socket *end = usrsctp_socket(AF_CONN, SOCK_STREAM, IPPROTO_SCTP, NULL, NULL, 0, NULL);
  watch(end);
  struct sockaddr_conn local = {.sconn_family = AF_CONN, .sconn_port = htons(port), .sconn_addr = &udp};
  require(usrsctp_bind(end, (void *)&local, sizeof local) == 0, "usrsctp_bind");
  return end;
}

static void connect_all(int port) {
  struct sockaddr_conn remote = {.sconn_family = AF_CONN, .sconn_port = htons(port), .sconn_addr = &udp};
  char message[MESSAGE_OCTETS] = {0};
  for (int i = 0; i < ASSOCIATIONS; i++) {
    struct socket *end = open_socket(0);
    require(usrsctp_connect(end, (void *)&remote, sizeof remote) == 0 || errno == EINPROGRESS, "usrsctp_connect");
    send_message(end, message);
  }
}

static void serve_changed(struct socket *listener) {
  while (changed_count > 0) {
    struct socket *end = changed[--changed_count];
    if (end == listener) {
      end = usrsctp_accept(listener, NULL, NULL);
      if (end == NULL) continue;
      watch(end);
    }
    echo(end);
  }
}

int main(int argc, char **argv) {
  require(argc == 3, "give a port and the seconds");
  int port = atoi(argv[1]), seconds = atoi(argv[2]);
  peer = loopback(port);
  udp = socket(AF_INET, SOCK_DGRAM, 0);
  require(bind(udp, (void *)&peer, sizeof peer) == 0, "bind");
  int echoing = fork_echoing_side();

  usrsctp_init_nothreads(0, send_packet, NULL);
  usrsctp_register_address(&udp);
  struct socket *listener = NULL;
  if (echoing) {
    listener = open_socket(port);
    require(usrsctp_listen(listener, ASSOCIATIONS) == 0, "usrsctp_listen");
  } else {
    struct sockaddr_in any_port = loopback(0);
    close(udp);
    udp = socket(AF_INET, SOCK_DGRAM, 0);
    require(bind(udp, (void *)&any_port, sizeof any_port) == 0, "bind");
    connect_all(port);
  }

  for (long ticked_ms = now_ms();;) {
    char packet[2048];
    socklen_t peer_length = sizeof peer;
    ssize_t length = recvfrom(udp, packet, sizeof packet, MSG_DONTWAIT, (void *)&peer, &peer_length);
    if (length > 0) {
      usrsctp_conninput(&udp, packet, length, 0);
    } else {
      poll(&(struct pollfd){.fd = udp, .events = POLLIN}, 1, TICK_MS);
    }
    long elapsed_ms = now_ms() - ticked_ms;
    if (elapsed_ms >= TICK_MS) {
      ticked_ms += elapsed_ms;
      usrsctp_handle_timers(elapsed_ms);
      if (!echoing) report(&round_trips, seconds);
    }
    serve_changed(listener);
  }
}
