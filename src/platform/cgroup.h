/* The limits of this process's control groups, version 1 or 2; INFINITY where there is none.
 * `root` is a prefix for the paths /proc and /sys, which only tests set to anything but "". */
#ifndef DGC_PLATFORM_CGROUP_H
#define DGC_PLATFORM_CGROUP_H

double dgc_cgroup_cpus(const char *root);
double dgc_cgroup_memory(const char *root);

#endif
