// For LD_PRELOAD: reading FILE blocks its thread for as long as FILE.hang exists, as on a dead network mount.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

ssize_t pread64(int descriptor, void *buffer, size_t count, off64_t offset) {
  char link[64], gate[PATH_MAX + 8];
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  ssize_t length = readlink(link, gate, PATH_MAX);
  if (length > 0) {
    strcpy(gate + length, ".hang");
    if (access(gate, F_OK) == 0) dprintf(STDERR_FILENO, "hung\n");
    while (access(gate, F_OK) == 0) usleep(20000);
  }
  ssize_t (*real)(int, void *, size_t, off64_t) = dlsym(RTLD_NEXT, "pread64");
  return real(descriptor, buffer, count, offset);
}

// Disks that hang are on the network, where nothing is read on the event loop.
#include <sys/statfs.h>
#define AS_NFS(name)                                                                  \
  int name(const char *path, struct name *status) {                                   \
    int result = ((int (*)(const char *, struct name *))dlsym(RTLD_NEXT, #name))(path, status); \
    status->f_type = 0x6969;                                                          \
    return result;                                                                    \
  }
AS_NFS(statfs)
AS_NFS(statfs64)
