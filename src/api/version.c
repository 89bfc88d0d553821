#include "digraphclust/common.h"

#include "config.h"

const char *dgc_version(void) {
    return DGC_VERSION_TEXT;
}
