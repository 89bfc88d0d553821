#include "cli/idle_threads.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

static char *find_variable(const char *name) {
    size_t length = strlen(name);
    for (char **entry = environ; entry && *entry; entry++) {
        if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=') {
            return *entry + length + 1;
        }
    }
    return NULL;
}

static bool user_has_set_policy(void) {
    return find_variable("OMP_WAIT_POLICY") != NULL;
}

/* GCC's OpenMP has no call that sets the wait. It reads GOMP_SPINCOUNT as it is loaded, and a
 * variable that is set earlier than that is lost when the C library starts. So the program has its
 * own getenv, which supplies the default. 500 turns take about as long as waking a thread does, the
 * rule of Karlin et al. 1991 for spinning before a sleep. */
char *getenv(const char *name) {
    static char turns[] = "500";
    char *value = find_variable(name);
    return !value && strcmp(name, "GOMP_SPINCOUNT") == 0 && !user_has_set_policy() ? turns : value;
}

/* LLVM's and Intel's OpenMP read their variable at first use. */
void cli_limit_spinning(void) {
    if (!user_has_set_policy()) {
        (void)setenv("KMP_BLOCKTIME", "0", false);
    }
}
