#define _GNU_SOURCE
#include "ftp.h"
#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#ifdef WITH_TLS
#include <openssl/ssl.h>
static SSL_CTX *context;
#endif

static int secure;

void fail(const char *format, ...) {
  va_list values;
  va_start(values, format);
  // Never unlocked, so that only the first thread to fail is heard.
  flockfile(stderr);
  vfprintf(stderr, format, values);
  _exit(1);
}

double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

void enable_tls(void) {
  secure = 1;
#ifdef WITH_TLS
  context = SSL_CTX_new(TLS_client_method());
  SSL_CTX_set_read_ahead(context, 1);
  SSL_CTX_set_default_read_buffer_len(context, 128 << 10);
#else
  fail("TLS cases need OpenSSL's headers: sudo apt-get install libssl-dev");
#endif
}

static void start_tls(Channel *channel, Channel *resumed) {
#ifdef WITH_TLS
  channel->tls = SSL_new(context);
  SSL_set_fd(channel->tls, channel->fd);
  if (resumed) SSL_set_session(channel->tls, SSL_get_session(resumed->tls));
  if (SSL_connect(channel->tls) != 1) fail("the TLS handshake failed");
#endif
}

static Channel dial(int port, int patient) {
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  for (int on = 1;; usleep(2000)) {
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    if (fd < 0) fail("socket: %m");
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (connect(fd, (struct sockaddr *)&address, sizeof address) == 0) return (Channel){fd, NULL};
    if (!patient || errno != ECONNREFUSED) fail("connect: %m");
    close(fd);
  }
}

// Returns 0 at the end or on an error. Callers tell the two apart by what has arrived.
size_t receive(Channel *channel, char *into, size_t room) {
  ssize_t count;
#ifdef WITH_TLS
  if (channel->tls) count = SSL_read(channel->tls, into, room);
  else
#endif
    count = read(channel->fd, into, room);
  return count > 0 ? count : 0;
}

void transmit(Channel *channel, const char *bytes, size_t length) {
  for (ssize_t count; length > 0; bytes += count, length -= count) {
#ifdef WITH_TLS
    if (channel->tls) count = SSL_write(channel->tls, bytes, length);
    else
#endif
      count = write(channel->fd, bytes, length);
    if (count <= 0) fail("write: %m");
  }
}

static void end_tls(Channel *channel) {
#ifdef WITH_TLS
  if (channel->tls) SSL_shutdown(channel->tls);
  SSL_free(channel->tls);
#endif
}

void hang_up(Channel *channel) {
  end_tls(channel);
  close(channel->fd);
}

// Closing with session tickets unread would reset the connection and lose the end of the upload.
void finish_sending(Channel *channel) {
  char rest[1024];
  end_tls(channel);
  shutdown(channel->fd, SHUT_WR);
  while (channel->tls && read(channel->fd, rest, sizeof rest) > 0) continue;
  close(channel->fd);
}

static void read_line(Control *control) {
  char *end;
  while (!(end = memchr(control->input, '\n', control->filled))) {
    size_t count = receive(&control->channel, control->input + control->filled, sizeof control->input - control->filled);
    if (count == 0) fail("the control connection ended");
    control->filled += count;
  }
  size_t length = end - control->input;
  memcpy(control->line, control->input, length);
  control->line[length] = 0;
  memmove(control->input, end + 1, control->filled -= length + 1);
}

// `class` is the reply's first digit, or 0 for any.
void expect(Control *control, int class) {
  do read_line(control);
  while (strspn(control->line, "0123456789") != 3 || control->line[3] != ' ');
  if (class && control->line[0] != '0' + class) fail("unexpected reply: %s", control->line);
}

static void say(Control *control, const char *verb, const char *argument) {
  char line[512];
  int length = snprintf(line, sizeof line, "%s%s%.400s\r\n", verb, *argument ? " " : "", argument);
  transmit(&control->channel, line, length);
}

void ask(Control *control, int class, const char *verb, const char *argument) {
  say(control, verb, argument);
  expect(control, class);
}

void log_in(Control *control, int port, int patient, const char *user, const char *password) {
  control->channel = dial(port, patient);
  control->filled = 0;
  expect(control, 2);
  if (secure) {
    ask(control, 2, "AUTH", "TLS");
    start_tls(&control->channel, NULL);
  }
  ask(control, 0, "USER", user);
  if (control->line[0] != '2') ask(control, 2, "PASS", password);
  if (secure) {
    ask(control, 2, "PBSZ", "0");
    ask(control, 2, "PROT", "P");
  }
}

Channel open_transfer(Control *control, const char *verb, const char *path) {
  int high, low;
  ask(control, 2, "PASV", "");
  if (sscanf(control->line, "%*[^(](%*d,%*d,%*d,%*d,%d,%d", &high, &low) != 2) fail("no port in: %s", control->line);
  Channel data = dial(high * 256 + low, 0);
  say(control, verb, path);
  // Servers differ on whether 150 comes before the handshake, and this order suits both kinds.
  if (secure) start_tls(&data, &control->channel);
  expect(control, 1);
  return data;
}
