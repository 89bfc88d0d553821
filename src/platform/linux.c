#include "platform/cgroup.h"
#include "platform/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

bool dgc_find_allowed_cpus(bool allowed[DGC_MAX_CPUS]) {
    cpu_set_t mask;
    bool known = sched_getaffinity(0, sizeof mask, &mask) == 0;
    for (int cpu = 0; cpu < DGC_MAX_CPUS; cpu++) {
        allowed[cpu] = known && CPU_ISSET(cpu, &mask);
    }
    return known;
}

double dgc_cpu_quota(void) {
    return dgc_cgroup_cpus("");
}

double dgc_memory_quota(void) {
    return dgc_cgroup_memory("");
}

dgc_memory_use dgc_find_memory_use(void) {
    enum {
        MAPPED,
        RESIDENT,
        FROM_FILES, /* which the system can drop */
        DATA = 5,
        FIELDS
    };
    char line[160] = "";
    FILE *file = fopen("/proc/self/statm", "re");
    if (file) {
        (void)!fgets(line, sizeof line, file);
        (void)fclose(file);
    }
    double bytes[FIELDS];
    char *rest = line;
    for (int field = 0; field < FIELDS; field++) {
        bytes[field] = (double)strtoll(rest, &rest, 10) * (double)sysconf(_SC_PAGESIZE);
    }
    return (dgc_memory_use){bytes[RESIDENT] - bytes[FROM_FILES], bytes[MAPPED], bytes[DATA]};
}

void dgc_ask_for_huge_pages(void *start, size_t length) {
    madvise(start, length, MADV_HUGEPAGE);
}

void dgc_discard_pending_signal(const sigset_t *signals) {
    sigtimedwait(signals, NULL, &(struct timespec){0});
}

int dgc_open_unique(char *pattern) {
    return mkostemp(pattern, O_CLOEXEC);
}

/* The headers of glibc 2.17, which the wheel is built with, are older than this flag. */
#if !defined(O_TMPFILE) && (defined(__x86_64__) || defined(__aarch64__))
#define O_TMPFILE (020000000 | O_DIRECTORY)
#endif

typedef struct handle {
    char path[32];
} handle;

static handle handle_of(int fd) {
    handle link;
    (void)snprintf(link.path, sizeof link.path, "/proc/self/fd/%d", fd);
    return link;
}

/* Without /proc the file could never be given a name. */
int dgc_open_nameless(const char *folder, mode_t mode) {
    int fd = open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
    if (fd >= 0 && access(handle_of(fd).path, F_OK) != 0) {
        close(fd);
        return -1;
    }
    return fd;
}

int dgc_name_nameless(int fd, const char *path) {
    return linkat(AT_FDCWD, handle_of(fd).path, AT_FDCWD, path, AT_SYMLINK_FOLLOW) < 0 ? errno : 0;
}
