#include "task/request.h"

const struct task_limits task_default_limits = {.max_items = 1000000,
                                                .max_knapsacks = 100000,
                                                .max_id_bytes = 256,
                                                .max_memory = (size_t)2 << 30,
                                                .max_seconds = 3600};
