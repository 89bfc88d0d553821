#include "base/resources.h"
#include "digraphclust/common.h"

#include "config.h"

const char *dgc_version(void) {
    return DGC_VERSION_TEXT;
}

int32_t dgc_default_threads(void) {
    return dgc_thread_count(0);
}
