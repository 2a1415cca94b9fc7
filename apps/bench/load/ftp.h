// A blocking FTP client that can reach only 127.0.0.1. Any surprise ends the process with a message.
#include <stddef.h>
#include <sys/types.h>

typedef struct { int fd; void *tls; } Channel;
typedef struct { Channel channel; size_t filled; char input[2048], line[2048]; } Control;

_Noreturn void fail(const char *format, ...);
double now(void);
void enable_tls(void);
size_t receive(Channel *channel, char *into, size_t room);
void transmit(Channel *channel, const char *bytes, size_t length);
void hang_up(Channel *channel);
void finish_sending(Channel *channel);
void expect(Control *control, int class);
void ask(Control *control, int class, const char *verb, const char *argument);
void log_in(Control *control, int port, int patient, const char *user, const char *password);
Channel open_transfer(Control *control, const char *verb, const char *path);
