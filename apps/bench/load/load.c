// The load generator: a thread for each client. src/system/load.ts explains the arguments.
// It prints the seconds that the work took. The jobs hold, stall and noop go on until standard input ends.
#define _GNU_SOURCE
#include "ftp.h"
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { CHUNK = 256 << 10, MOST_SAMPLES = 1 << 17, LOGINS_AT_ONCE = 8 };
static const double NOOP_INTERVAL = 0.005;

typedef struct { pthread_t thread; int number; Control control; char *buffer; double began, ended, latency; } Client;

static const char *job, *path, *user, *password, *pattern;
static int port, rounds, verify, numbered;
static size_t size, period;
static pthread_barrier_t ready, done;
static sem_t logins;
static atomic_int released;

static int is(const char *name) { return strcmp(job, name) == 0; }
static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static void download(Client *client) {
  Channel data = open_transfer(&client->control, "RETR", path);
  size_t total = 0;
  for (size_t count; (count = receive(&data, client->buffer, least(CHUNK, period - total % period))); total += count)
    if (verify && memcmp(client->buffer, pattern + total % period, count)) fail("wrong bytes in %s", path);
  hang_up(&data);
  expect(&client->control, 2);
  if (total != size) fail("%zu bytes of %s instead of %zu", total, path, size);
}

static void upload(Client *client, int round) {
  char name[256];
  snprintf(name, sizeof name, "%s/%d-%d", path, client->number, round);
  Channel data = open_transfer(&client->control, "STOR", name);
  for (size_t sent = 0; sent < size; sent += period) transmit(&data, pattern, least(period, size - sent));
  finish_sending(&data);
  expect(&client->control, 2);
}

static void list(Client *client) {
  Channel data = open_transfer(&client->control, "LIST", path);
  size_t lines = 0;
  for (size_t count; (count = receive(&data, client->buffer, CHUNK));)
    for (char *at = client->buffer; (at = memchr(at, '\n', client->buffer + count - at)); at++) lines++;
  hang_up(&data);
  expect(&client->control, 2);
  // Pure-FTPd, which serves only numbered users here, also lists "." and "..".
  if (lines != size && !(numbered && lines == size + 2)) fail("%zu entries instead of %zu", lines, size);
}

static int ascending(const void *a, const void *b) {
  return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

// A NOOP that is held up by the one before is timed from when it was due, or a long stall would be one sample.
static double probe(Client *client) {
  double *samples = malloc(MOST_SAMPLES * sizeof *samples), due = now();
  size_t count = 0;
  do {
    double wait = due - now();
    if (wait > 0) usleep(wait * 1e6), due = now();
    ask(&client->control, 2, "NOOP", "");
    samples[count++] = now() - due;
    due += NOOP_INTERVAL;
  } while ((!released || due < now()) && count < MOST_SAMPLES);
  qsort(samples, count, sizeof *samples, ascending);
  return samples[count * 99 / 100];
}

static void enter(Client *client, Control *control) {
  char name[256];
  snprintf(name, sizeof name, "%s%d", user, client->number);
  log_in(control, port, is("await"), numbered ? name : user, password);
  if (!is("login")) ask(control, 2, "TYPE", "I");
}

// Logins outside the clock come a few at a time, since 48 at once overflow vsftpd's listen backlog of 32.
static void enter_untimed(Client *client) {
  if (numbered) sem_wait(&logins);
  enter(client, &client->control);
  if (numbered) sem_post(&logins);
}

static void *work(void *argument) {
  Client *client = argument;
  int holds = is("hold") || is("stall"), visits = is("login") || is("await") || is("visit");
  Control *held = holds ? calloc(rounds, sizeof *held) : NULL;
  if (!holds && !visits) enter_untimed(client);
  pthread_barrier_wait(&ready);
  client->began = now();
  for (int round = 0; round < rounds; round++) {
    if (is("retr")) download(client);
    if (is("stor")) upload(client, round);
    if (is("list")) list(client);
    if (is("hash")) ask(&client->control, 2, "HASH", path);
    if (holds) enter(client, &held[round]);
    if (is("stall")) open_transfer(&held[round], "RETR", path);
    if (visits) {
      enter(client, &client->control);
      if (is("visit")) upload(client, round);
      ask(&client->control, 2, "QUIT", "");
      hang_up(&client->control.channel);
    }
  }
  client->ended = now();
  pthread_barrier_wait(&done);
  if (is("noop")) client->latency = probe(client);
  if (is("hold")) {
    while (!released) usleep(100000);
    // A server that dropped connections would have seemed to hold them cheaply.
    for (int round = 0; round < rounds; round++) ask(&held[round], 2, "NOOP", "");
  }
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 13) fail("usage: load PORT JOB CLIENTS ROUNDS PATH SIZE USER PASSWORD TLS VERIFY NUMBERED PATTERN\n");
  int clients = atoi(arguments[3]), file = open(arguments[12], O_RDONLY);
  port = atoi(arguments[1]), job = arguments[2], rounds = atoi(arguments[4]), path = arguments[5];
  size = atoll(arguments[6]), user = arguments[7], password = arguments[8], verify = atoi(arguments[10]);
  numbered = atoi(arguments[11]);
  if (atoi(arguments[9])) enable_tls();
  period = lseek(file, 0, SEEK_END);
  if ((pattern = mmap(NULL, period, PROT_READ, MAP_PRIVATE, file, 0)) == MAP_FAILED) fail("the pattern: %m");
  signal(SIGPIPE, SIG_IGN);
  setlinebuf(stdout);

  Client *all = calloc(clients, sizeof *all);
  sem_init(&logins, 0, LOGINS_AT_ONCE);
  pthread_barrier_init(&ready, NULL, clients);
  pthread_barrier_init(&done, NULL, clients + 1);
  for (int number = 0; number < clients; number++) {
    all[number] = (Client){.number = number, .buffer = malloc(CHUNK)};
    if (pthread_create(&all[number].thread, NULL, work, &all[number])) fail("too many threads");
  }
  pthread_barrier_wait(&done);
  // The clients keep the time, since this thread may wait long for a core.
  double began = now(), ended = 0;
  for (int number = 0; number < clients; number++) {
    if (all[number].began < began) began = all[number].began;
    if (all[number].ended > ended) ended = all[number].ended;
  }
  printf("%.6f\n", ended - began);

  while (getchar() != EOF) continue;
  released = 1;
  double worst = 0;
  for (int number = 0; number < clients; number++) {
    pthread_join(all[number].thread, NULL);
    if (all[number].latency > worst) worst = all[number].latency;
  }
  if (is("noop")) printf("%.6f\n", worst);
  if (is("hash")) puts(all[0].control.line);
}
