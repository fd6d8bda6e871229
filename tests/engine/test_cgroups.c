/* Reading the memory limits of control groups, from mock copies of /proc and /sys. */
#include "base/system.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

TestSuite(engine_cgroups, .init = scratch_enter, .fini = scratch_leave);

static void put(const char *path, const char *contents) {
    for (const char *slash = path; (slash = strchr(slash, '/')); slash++) {
        char folder[256];
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        mkdir(folder, 0700);
    }
    scratch_write(path, contents);
}

static void mount_version_2(void) {
    put("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                               "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
}

Test(engine_cgroups, the_least_limit_among_the_ancestors_binds) {
    mount_version_2();
    put("proc/self/cgroup", "0::/system.slice/job_7/step:0\n");
    put("sys/fs/cgroup/system.slice/job_7/step:0/memory.max", "max\n");
    cr_assert(isinf(system_cgroup_memory(".")));
    put("sys/fs/cgroup/system.slice/memory.max", "9000\n");
    put("sys/fs/cgroup/system.slice/job_7/memory.max", "5000\n");
    put("sys/fs/cgroup/system.slice/job_8/memory.max", "10\n");
    put("sys/fs/memory.max", "10\n");
    cr_assert(system_cgroup_memory(".") == 5000);
    put("sys/fs/cgroup/system.slice/job_7/step:0/memory.max", "4000\n");
    cr_assert(system_cgroup_memory(".") == 4000);
}

Test(engine_cgroups, a_container_with_its_own_namespace_has_its_limit_at_the_top) {
    mount_version_2();
    put("proc/self/cgroup", "0::/\n");
    put("sys/fs/cgroup/memory.max", "7000\n");
    cr_assert(system_cgroup_memory(".") == 7000);
}

Test(engine_cgroups, version_1_is_read_from_the_memory_controller_alone) {
    put("proc/self/mountinfo", "31 22 0:27 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n"
                               "32 22 0:28 / /my\\040groups rw - cgroup cgroup rw,blkio,memory\n"
                               "33 22 0:29 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n");
    put("proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/slurm/job_7\n1:name=memory:/other\n0::/\n");
    put("my groups/memory.limit_in_bytes", "9223372036854771712\n");
    put("my groups/slurm/memory.limit_in_bytes", "6000\n");
    put("my groups/other/memory.limit_in_bytes", "10\n");
    put("sys/fs/cgroup/cpu/slurm/job_7/memory.limit_in_bytes", "10\n");
    cr_assert(system_cgroup_memory(".") == 6000);
}

Test(engine_cgroups, a_mount_may_hold_only_a_part_of_the_tree) {
    put("proc/self/mountinfo", "32 22 0:28 /docker/ab /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "3000\n");
    put("sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "2000\n");
    put("proc/self/cgroup", "4:memory:/docker/ab\n");
    cr_assert(system_cgroup_memory(".") == 3000);
    put("proc/self/cgroup", "4:memory:/docker/ab/inner\n");
    cr_assert(system_cgroup_memory(".") == 2000);
    put("proc/self/cgroup", "4:memory:/docker/abc\n");
    cr_assert(isinf(system_cgroup_memory(".")));
}

Test(engine_cgroups, missing_or_garbled_files_set_no_limit) {
    cr_assert(isinf(system_cgroup_memory(".")));
    put("proc/self/cgroup", "\nnonsense\n1:memory\n0::/\n");
    cr_assert(isinf(system_cgroup_memory(".")));
    put("proc/self/mountinfo", "\n - cgroup2 a b\n1 2 3 / /x - cgroup2\n1 2 3 / /x rw - cgroup2 none rw\n");
    put("x/memory.max", "");
    cr_assert(isinf(system_cgroup_memory(".")));
}
