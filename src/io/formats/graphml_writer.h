/* Writes GraphML. */
#ifndef DGC_IO_FORMATS_GRAPHML_WRITER_H
#define DGC_IO_FORMATS_GRAPHML_WRITER_H

#include "io/formats/format.h"

bool dgc_write_graphml(const dgc_writer *writer);

#endif
