#ifndef FILON_SERVICE_CPUS_H
#define FILON_SERVICE_CPUS_H

#include <stddef.h>

/* The CPUs that this process may use: its affinity mask, less any container quota. */
size_t available_cpus(void);

/* The least quota, in CPUs, of the control group `group` under `root` and of its ancestors.
 * Infinite if none has one. */
double cgroup_quota(const char *root, const char *group);

#endif
