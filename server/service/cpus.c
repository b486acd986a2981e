#include "cpus.h"

#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PATH_BYTES = 4096 };

/* The number at this position on a file's first line, or 0. */
static double number_in(const char *folder, const char *name, int position)
{
    char path[PATH_BYTES + 32], line[64] = "", *at = line;
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "r");
    if (!file)
        return 0;
    double value = 0;
    if (fgets(line, sizeof line, file))
        for (int i = 0; i <= position; i++)
            value = strtod(at, &at);
    (void)fclose(file);
    return value;
}

/* Version 2 has both numbers in one file, and "max" for no quota. Version 1 has two, and -1. */
static double own_quota(const char *folder)
{
    double quota = number_in(folder, "cpu.max", 0) + number_in(folder, "cpu.cfs_quota_us", 0);
    double period = number_in(folder, "cpu.max", 1) + number_in(folder, "cpu.cfs_period_us", 0);
    return quota > 0 && period > 0 ? quota / period : INFINITY;
}

double cgroup_quota(const char *root, const char *group)
{
    char folder[PATH_BYTES];
    (void)snprintf(folder, sizeof folder, "%s%s", root, group);
    double least = own_quota(folder);
    for (char *slash; (slash = strrchr(folder + strlen(root), '/')) != NULL;) {
        *slash = '\0';
        least = fmin(least, own_quota(folder));
    }
    return least;
}

/* Each line reads "number:controllers:path". */
static double process_quota(void)
{
    double least = INFINITY;
    FILE *file = fopen("/proc/self/cgroup", "r");
    if (!file)
        return least;
    for (char line[PATH_BYTES / 2]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        const char *group = strchr(line, '/');
        if (group && strstr(line, "::/"))
            least = fmin(least, cgroup_quota("/sys/fs/cgroup", group));
        else if (group && (strstr(line, "cpu:/") || strstr(line, ":cpu,")))
            least = fmin(least, cgroup_quota("/sys/fs/cgroup/cpu", group));
    }
    (void)fclose(file);
    return least;
}

size_t available_cpus(void)
{
    cpu_set_t set;
    long cpus = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set)
                                                            : sysconf(_SC_NPROCESSORS_ONLN);
    return (size_t)fmax(1, fmin(fmin((double)cpus, ceil(process_quota())), 256));
}
