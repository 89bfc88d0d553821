#include "platform/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

bool dgc_find_allowed_cpus(bool allowed[DGC_MAX_CPUS]) {
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    for (int cpu = 0; cpu < DGC_MAX_CPUS; cpu++) {
        allowed[cpu] = cpu < online;
    }
    return online > 0;
}

double dgc_cpu_quota(void) {
    return INFINITY;
}

double dgc_memory_quota(void) {
    return INFINITY;
}

/* getrusage has only the peak, by which a process that has freed much would be refused for ever. */
dgc_memory_use dgc_find_memory_use(void) {
    return (dgc_memory_use){0};
}

void dgc_ask_for_huge_pages(void *start, size_t length) {
    (void)start;
    (void)length;
}

void dgc_discard_pending_signal(const sigset_t *signals) {
    sigset_t pending;
    sigemptyset(&pending);
    sigpending(&pending);
    for (int number = 1; number < NSIG; number++) {
        if (sigismember(signals, number) == 1 && sigismember(&pending, number) == 1) {
            sigwait(signals, &number);
            return;
        }
    }
}

int dgc_open_unique(char *pattern) {
    int fd = mkstemp(pattern);
    if (fd >= 0) {
        fcntl(fd, F_SETFD, FD_CLOEXEC);
    }
    return fd;
}

int dgc_open_nameless(const char *folder, mode_t mode) {
    (void)folder;
    (void)mode;
    return -1;
}

int dgc_name_nameless(int fd, const char *path) {
    (void)fd;
    (void)path;
    return ENOTSUP;
}
