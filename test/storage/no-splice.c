// For LD_PRELOAD: a filesystem that can do neither sendfile nor splice. It says on stderr what it has refused.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static ssize_t refuse(const char *call) {
  dprintf(STDERR_FILENO, "refused %s\n", call);
  errno = EINVAL;
  return -1;
}

ssize_t sendfile(int socket, int file, off_t *offset, size_t count) { return refuse("sendfile"); }

// Only a file has an offset, so the way from the socket into the pipe stays open.
ssize_t splice(int from, off64_t *from_offset, int to, off64_t *to_offset, size_t count, unsigned flags) {
  ssize_t (*real)(int, off64_t *, int, off64_t *, size_t, unsigned) = dlsym(RTLD_NEXT, "splice");
  return to_offset ? refuse("splice") : real(from, from_offset, to, to_offset, count, flags);
}
