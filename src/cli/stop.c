#include "cli/stop.h"

#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* How long reading may go on after a stop: enough for millions of edges, so that such a run still
 * has labels to write. */
enum {
    GRACE_SECONDS = 2
};

static double started;
static char stop_message[128];
static atomic_bool reading;
static atomic_llong requested_at_ms = -1;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

double cli_elapsed(void) {
    return now() - started;
}

static void handle(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

void cli_begin_process(void) {
    started = now();
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
}

/* timeout(1) and mpirun deliver one request twice, so a second signal that comes at once is not
 * taken as a demand to quit immediately. */
static void on_request(int number) {
    long long at = (long long)(1000 * cli_elapsed());
    long long first = -1;
    if (atomic_compare_exchange_strong(&requested_at_ms, &first, at)) {
        if (reading) {
            alarm(GRACE_SECONDS);
        }
    } else if (number == SIGINT && at - first > 1000) {
        handle(SIGINT, SIG_DFL);
        (void)raise(SIGINT);
    }
}

void cli_catch_stop_signals(void) {
    handle(SIGTERM, on_request);
    handle(SIGINT, on_request);
    handle(SIGUSR1, on_request);
}

bool cli_should_stop(void *data) {
    (void)data;
    return requested_at_ms >= 0;
}

static void on_alarm(int number) {
    (void)number;
    if (reading) {
        ssize_t written = write(STDERR_FILENO, stop_message, strlen(stop_message));
        (void)written;
        _exit(CLI_STOPPED);
    }
}

void cli_begin_reading(const cli_engine *engine, double time_limit) {
    if (engine->is_root) {
        (void)snprintf(stop_message, sizeof stop_message,
                       "%s: warning: stopped while reading; nothing was written\n",
                       engine->program);
    }
    handle(SIGALRM, on_alarm);
    reading = true;
    if (time_limit > 0) {
        alarm((unsigned)fmin(round(time_limit) + GRACE_SECONDS, INT_MAX));
    }
}

void cli_end_reading(void) {
    reading = false;
    alarm(0);
}
