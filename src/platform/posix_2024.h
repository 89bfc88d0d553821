/* What POSIX has had since 2024, and other systems long before, but glibc declares only together
 * with its own extensions. Under -Dplatform=posix, every file on Linux starts with this. */
#ifndef DGC_PLATFORM_POSIX_2024_H
#define DGC_PLATFORM_POSIX_2024_H

#include <stddef.h>

void *memmem(const void *text, size_t text_length, const void *part, size_t part_length);

#endif
