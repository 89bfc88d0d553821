/* A graph from one NumPy array. */
#ifndef DGC_IO_FORMATS_NPY_H
#define DGC_IO_FORMATS_NPY_H

#include "io/formats/numpy_array.h"

/* Unless the array `is_loaded`, only its header has been read. */
bool dgc_read_array_graph(const dgc_reader *reader, dgc_array *array, bool is_loaded);

#endif
