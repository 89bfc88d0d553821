#include "platform/cgroup.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PATH_SIZE = 4096
};

typedef double limit_reader(const char *folder);

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_SIZE];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length > 0 && length < PATH_SIZE ? fopen(path, "re") : NULL;
}

/* A file's first number, divided by its second if it has one. "max" and -1 mean no limit. */
static double read_limit(const char *folder, const char *name) {
    char line[64] = "";
    FILE *file = open_in(folder, name);
    if (!file) {
        return INFINITY;
    }
    bool has_line = fgets(line, sizeof line, file) != NULL;
    (void)fclose(file);
    char *rest = line;
    long long amount = has_line ? strtoll(line, &rest, 10) : 0;
    long long period = strtoll(rest, NULL, 10);
    return amount > 0 ? (double)amount / (double)(period > 0 ? period : 1) : INFINITY;
}

static double cpus_in(const char *folder) {
    double quota = read_limit(folder, "cpu.cfs_quota_us");
    return isfinite(quota) ? quota / read_limit(folder, "cpu.cfs_period_us")
                           : read_limit(folder, "cpu.max");
}

static double memory_in(const char *folder) {
    return fmin(read_limit(folder, "memory.max"), read_limit(folder, "memory.limit_in_bytes"));
}

/* Slurm sets its limits on the job's group, which is an ancestor of the task's. */
static double tightest_above(const char *root, const char *controllers, char *group,
                             limit_reader *limit_in) {
    double limit = INFINITY;
    for (char *cut = group + strlen(group); cut; cut = strrchr(group, '/')) {
        *cut = '\0';
        char folder[PATH_SIZE];
        int length =
            snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, controllers, group);
        if (length > 0 && length < PATH_SIZE) {
            limit = fmin(limit, limit_in(folder));
        }
    }
    return limit;
}

static double tightest(const char *root, const char *controller, limit_reader *limit_in) {
    double limit = INFINITY;
    FILE *groups = open_in(root, "proc/self/cgroup");
    if (!groups) {
        return limit;
    }
    char line[PATH_SIZE]; /* id:controllers:group, with no controllers in version 2 */
    while (fgets(line, sizeof line, groups)) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        char *group = strsep(&rest, "\n");
        if (group && (*controllers == '\0' || strstr(controllers, controller))) {
            limit = fmin(limit, tightest_above(root, controllers, group, limit_in));
        }
    }
    (void)fclose(groups);
    return limit;
}

double dgc_cgroup_cpus(const char *root) {
    return tightest(root, "cpu", cpus_in);
}

double dgc_cgroup_memory(const char *root) {
    return tightest(root, "memory", memory_in);
}
