// Usage: delay DEVICE MILLISECONDS. Makes a TUN device that sends each IPv4 packet back that much later, with its
// source and destination swapped. It ends when standard input does, and the kernel then removes the device.
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <netinet/ip.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { MTU = 1500, SLOTS = 1 << 14, SECOND = 1000000000 };

typedef struct { int64_t due; ssize_t size; union { struct iphdr header; char bytes[MTU]; }; } Packet;

// Every packet waits equally long, so a ring keeps them in the order in which they are due.
static Packet ring[SLOTS];
static size_t received, sent;

static int64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (int64_t)time.tv_sec * SECOND + time.tv_nsec;
}

static int open_device(const char *name) {
  struct ifreq request = {.ifr_flags = IFF_TUN | IFF_NO_PI};
  snprintf(request.ifr_name, sizeof request.ifr_name, "%s", name);
  int device = open("/dev/net/tun", O_RDWR | O_NONBLOCK);
  if (device < 0 || ioctl(device, TUNSETIFF, &request) < 0) err(1, "/dev/net/tun");
  return device;
}

static void receive(int device, int64_t delay) {
  // Dropping packets instead would pass for a slow client.
  if (received - sent == SLOTS) errx(1, "more than %d packets are on their way", SLOTS);
  Packet *packet = &ring[received % SLOTS];
  packet->size = read(device, packet->bytes, MTU);
  if (packet->size < 0 && errno != EAGAIN) err(1, "read");
  if (packet->size < (ssize_t)sizeof packet->header || packet->header.version != 4) return;
  // The IP and TCP checksums add both addresses up, so a swap leaves them right.
  uint32_t source = packet->header.saddr;
  packet->header.saddr = packet->header.daddr;
  packet->header.daddr = source;
  packet->due = now() + delay;
  received++;
}

/** Returns the nanoseconds until the next packet is due, or -1 if none is waiting. */
static int64_t send_due(int device) {
  for (; sent < received; sent++) {
    Packet *packet = &ring[sent % SLOTS];
    int64_t left = packet->due - now();
    if (left > 0) return left;
    if (write(device, packet->bytes, packet->size) < 0) err(1, "write");
  }
  return -1;
}

int main(int count, char **arguments) {
  if (count != 3) errx(2, "usage: delay DEVICE MILLISECONDS");
  int device = open_device(arguments[1]);
  int64_t delay = atoll(arguments[2]) * (SECOND / 1000);
  puts("ready");
  fflush(stdout);
  struct pollfd watched[] = {{.fd = device, .events = POLLIN}, {.fd = STDIN_FILENO, .events = POLLIN}};
  while (!watched[1].revents) {
    if (watched[0].revents) receive(device, delay);
    int64_t left = send_due(device);
    struct timespec timeout = {left / SECOND, left % SECOND};
    if (ppoll(watched, 2, left < 0 ? NULL : &timeout, NULL) < 0 && errno != EINTR) err(1, "ppoll");
  }
}
