/* All that the project asks of Linux alone. linux.c has the real calls, and posix.c stands in for
 * them on other systems, or under -Dplatform=posix. */
#ifndef DGC_PLATFORM_PLATFORM_H
#define DGC_PLATFORM_PLATFORM_H

#include "config.h"

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

enum {
    DGC_MAX_CPUS = 1024
};

/* Marks the CPUs that this thread may run on: all of them, where there is no affinity mask. Returns
 * false if the system does not say. */
bool dgc_find_allowed_cpus(bool allowed[DGC_MAX_CPUS]);

/* What the container or the scheduler allows, in CPUs and in bytes. INFINITY if there is no limit.
 */
double dgc_cpu_quota(void);
double dgc_memory_quota(void);

/* This process's memory in bytes, by the measure of each limit, or 0 where the system does not say.
 */
typedef struct dgc_memory_use {
    double resident;
    double mapped;
    double data;
} dgc_memory_use;

dgc_memory_use dgc_find_memory_use(void);

void dgc_ask_for_huge_pages(void *start, size_t length);

/* Consumes one of these signals, which the caller has blocked, if one is pending. Never waits. */
void dgc_discard_pending_signal(const sigset_t *signals);

/* As mkstemp, but no program that is started inherits the file. */
int dgc_open_unique(char *pattern);

/* Opens a file with no name for writing, which leaves nothing behind if the process is killed.
 * Returns -1 where the system or the file system has none. */
int dgc_open_nameless(const char *folder, mode_t mode);
/* Gives such a file a name that is not taken. Returns 0, or the error's code. */
int dgc_name_nameless(int fd, const char *path);

/* In a program, runs a function before any library's constructor, or else as early as it can. */
#if DGC_PLATFORM_LINUX
#define DGC_RUN_FIRST(function)                                                                    \
    __attribute__((used, section(".preinit_array"))) static void (*const hook)(void) = function
#else
#define DGC_RUN_FIRST(function)                                                                    \
    __attribute__((constructor)) static void hook(void) {                                          \
        function();                                                                                \
    }                                                                                              \
    static void hook(void)
#endif

#endif
