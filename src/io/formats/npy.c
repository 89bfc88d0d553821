/* NumPy's .npy: an adjacency matrix, or a list with an edge in each row or in each column. */
#include "io/formats/npy.h"

#include "io/formats/format.h"
#include "io/lexical/number.h"

#include <inttypes.h>

static bool read_matrix(const dgc_reader *reader, dgc_array *array, bool is_loaded) {
    const uint64_t step = is_loaded ? array->count : 1 << 16;
    uint64_t side = array->shape[0];
    bool ok = dgc_declare_square(reader, side, side);
    for (uint64_t first = 0; ok && first < array->count; first += step) {
        uint64_t count = array->count - first < step ? array->count - first : step;
        ok = is_loaded || dgc_array_read_items(reader, array, count);
        for (uint64_t i = 0; ok && i < count; i++) {
            double weight = dgc_array_real(array, i);
            if (weight != 0) {
                uint64_t ends[2] = {(first + i) / side, (first + i) % side};
                ok = dgc_add_entry(reader, ends[array->by_columns], ends[!array->by_columns],
                                   weight);
            }
        }
    }
    dgc_reader_describe(reader, "an edge goes from row to column; vertices numbered from 0");
    return ok && dgc_collector_flush(reader->collector);
}

typedef struct edge_list {
    const dgc_array *array;
    bool in_columns; /* an edge to a column, as in PyTorch Geometric */
    uint64_t edges;
    uint64_t width;
    size_t fields[3]; /* the source, the target, and the weight or DGC_NO_COLUMN */
} edge_list;

static uint64_t place_of(const edge_list *list, uint64_t edge, size_t role) {
    return list->in_columns ? dgc_array_place(list->array, list->fields[role], edge, 0)
                            : dgc_array_place(list->array, edge, list->fields[role], 0);
}

static bool choose_fields(const dgc_reader *reader, edge_list *list) {
    const char *at = reader->options->columns;
    const uint64_t *shape = list->array->shape;
    if (!at && (list->width < 2 || list->width > 3 || list->edges <= 3)) {
        return dgc_input_fail(reader->text, 0,
                              "an adjacency matrix is square, but this array is %" PRIu64
                              " by %" PRIu64 "; if it lists edges, give their `columns` as numbers",
                              shape[0], shape[1]);
    }
    list->fields[1] = 1;
    list->fields[2] = !at && list->width == 3 ? 2 : DGC_NO_COLUMN;
    for (size_t role = 0; at && *at && role < 3; role++) {
        size_t length = strcspn(at, ",");
        list->fields[role] = dgc_find_column(NULL, at, length);
        if (list->fields[role] >= list->width) {
            return dgc_input_fail(reader->text, 0,
                                  "`columns` names %s, but those of this array are 1 to %" PRIu64,
                                  dgc_show(at, length).text, list->width);
        }
        at += length + (at[length] == ',');
    }
    return true;
}

static bool add_edge(const dgc_reader *reader, const edge_list *list, uint64_t edge) {
    dgc_name ends[2];
    dgc_name_buffer buffers[2];
    for (size_t side = 0; side < 2; side++) {
        int64_t id = 0;
        if (!dgc_array_integer(list->array, place_of(list, edge, side), &id)) {
            return dgc_input_fail(
                reader->text, 0,
                "the array is not square, so it is no adjacency matrix; nor does it list edges, "
                "since %s is a fraction, missing, or a float too large to be an exact id",
                dgc_format_double(dgc_array_real(list->array, place_of(list, edge, side))).text);
        }
        ends[side] = dgc_name_of_integer(id, &buffers[side]);
    }
    double weight =
        list->fields[2] == DGC_NO_COLUMN ? 1 : dgc_array_real(list->array, place_of(list, edge, 2));
    return dgc_reader_check_weight(reader, "edge", edge, &weight) &&
           dgc_reader_add_named(reader, ends[0], ends[1], weight);
}

static bool read_edges(const dgc_reader *reader, dgc_array *array, bool is_loaded) {
    bool in_columns = array->shape[0] <= 3 && array->shape[1] > 3;
    edge_list list = {array, in_columns, array->shape[in_columns], array->shape[!in_columns], {0}};
    bool ok = choose_fields(reader, &list) &&
              (is_loaded || dgc_array_read_items(reader, array, array->count));
    for (uint64_t edge = 0; ok && edge < list.edges; edge++) {
        ok = add_edge(reader, &list, edge);
    }
    const char *line = in_columns ? "column" : "row";
    dgc_reader_describe(reader, "an edge in each %s", line);
    if (ok && !reader->options->columns) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "the array is not square, so each %s is read as an edge; "
                       "`columns = \"1,2%s\"` confirms that",
                       line, list.width == 3 ? ",3" : "");
    }
    return ok && dgc_collector_flush(reader->collector) &&
           dgc_collector_name_vertices(reader->collector, &reader->graph->names,
                                       &reader->graph->vertices, NULL);
}

bool dgc_read_array_graph(const dgc_reader *reader, dgc_array *array, bool is_loaded) {
    if (!dgc_array_require_numbers(reader, array)) {
        return false;
    }
    if (array->dimensions != 2) {
        return dgc_input_fail(reader->text, 0,
                              "the array has %zu dimension(s); a graph is a square matrix, or a "
                              "table with an edge in each row",
                              array->dimensions);
    }
    bool is_matrix = array->shape[0] == array->shape[1] && !reader->options->columns;
    return (is_matrix ? read_matrix : read_edges)(reader, array, is_loaded);
}

static bool read_npy(dgc_reader *reader) {
    dgc_array array = {0};
    bool ok = dgc_array_read_header(reader, &array) &&
              dgc_read_array_graph(reader, &array, false) && dgc_array_check_end(reader);
    dgc_free(array.data.data);
    return ok;
}

static bool is_npy(const dgc_source *source) {
    size_t size = 0;
    const char *member = dgc_source_member(source);
    return strncmp(dgc_source_head(source, &size), DGC_NUMPY_MAGIC, strlen(DGC_NUMPY_MAGIC)) == 0 &&
           !(member && dgc_has_extension(member, ".npy"));
}

const dgc_file_format dgc_npy_format = {
    .name = "npy",
    .extensions = {".npy"},
    .shares_extensions = true,
    .has_columns = true,
    .matches_bytes = is_npy,
    .read = read_npy,
};
