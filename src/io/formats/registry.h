/* The table of file formats, and how a file's format is found. */
#ifndef DGC_IO_FORMATS_REGISTRY_H
#define DGC_IO_FORMATS_REGISTRY_H

#include "io/formats/format.h"

/* NULL past the last. DGC_FORMAT_AUTO reads whichever kind of table it finds. */
const dgc_file_format *dgc_file_format_of(dgc_format format);

/* By the extension alone. DGC_FORMAT_AUTO if that says nothing. */
dgc_format dgc_format_of_name(const char *path);

/* The format of an output with this name. It may be one that cannot be written. */
dgc_format dgc_format_to_write(const char *path);

/* Whether the options, the first bytes or the name say that this is a .dgc file. */
bool dgc_is_binary(const dgc_source *source, dgc_format stated);

/* The format that the options state or the first bytes show, if it is one of those that are read as
 * bytes; else DGC_FORMAT_AUTO. */
dgc_format dgc_byte_format_of(const dgc_source *source, dgc_format stated);

/* By the content and then the name. DGC_FORMAT_AUTO is some kind of table. Fails on a format that
 * is known but not read. */
bool dgc_detect_format(const dgc_input *text, dgc_format *format);

#endif
