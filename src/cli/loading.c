#include "cli/loading.h"

#include "cli/call.h"
#include "platform/platform.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

/* Loading takes milliseconds, so a second of it means that OpenBLAS is retrying an allocation for
 * ever. The timer counts CPU time, so that a slow file system does not set it off. */
static const struct itimerval timeout = {.it_value = {.tv_sec = 1}};

static bool armed;

static void exit_on_timeout(int number) {
    static const char message[] =
        "digraphclust: error: not enough memory to start: OpenBLAS reserves 128 MiB a thread, "
        "which ulimit -v or -d does not allow; raise the limit, or lower OMP_NUM_THREADS\n";
    (void)number;
    ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(CLI_FAILED);
}

static bool is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static void arm_watchdog(void) {
    armed = is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA);
    if (armed) {
        (void)signal(SIGPROF, exit_on_timeout);
        setitimer(ITIMER_PROF, &timeout, NULL);
    }
}

DGC_RUN_FIRST(arm_watchdog);

void cli_end_load_watchdog(void) {
    if (armed) {
        setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
        (void)signal(SIGPROF, SIG_DFL);
        armed = false;
    }
}
