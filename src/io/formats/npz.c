/* NumPy's .npz, a zip of arrays: a sparse matrix as scipy.sparse.save_npz writes it, or else one
 * array that is read as an .npy file is. */
#include "io/formats/format.h"
#include "io/formats/npy.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_ARRAYS = 256
};

typedef struct member {
    char name[64];
    dgc_array array;
} member;

typedef struct entry {
    uint32_t row;
    uint32_t column;
    double weight;
} entry;

typedef struct npz {
    const dgc_reader *reader;
    member *members;
    size_t count;
    char prefix[64]; /* of the sparse matrix's arrays, as in adj_indptr */
    const dgc_array *data;

    /* The entries, if they must be summed before their weights are judged. */
    bool sums_first;
    entry *entries;
    size_t entry_count;
    size_t entry_capacity;
} npz;

/* An array of a type that is never used is left unread. */
static bool load_members(npz *file) {
    const dgc_reader *reader = file->reader;
    dgc_source *source = reader->text->source;
    uint64_t bytes = 0;
    bool ok = true;
    for (const char *name; ok && (name = dgc_source_member(source));) {
        if (file->count == MOST_ARRAYS) {
            return dgc_input_fail(reader->text, 0, "it holds more than the limit of %d arrays",
                                  MOST_ARRAYS);
        }
        member *next = &file->members[file->count++];
        dgc_array *array = &next->array;
        (void)snprintf(next->name, sizeof next->name, "%.*s",
                       (int)(strlen(name) - (dgc_has_extension(name, ".npy") ? 4 : 0)), name);
        ok =
            dgc_array_read_header(reader, array) &&
            (!array->kind ||
             (dgc_array_read_items(reader, array, array->count) && dgc_array_check_end(reader))) &&
            dgc_check_read_budget(reader->collector, bytes += array->data.capacity, "the arrays") &&
            dgc_source_next_member(source);
    }
    return ok;
}

static const dgc_array *find_part(const npz *file, const char *name) {
    size_t length = strlen(file->prefix);
    for (const member *at = file->members; at < file->members + file->count; at++) {
        if (strncmp(at->name, file->prefix, length) == 0 && strcmp(at->name + length, name) == 0) {
            return &at->array;
        }
    }
    return NULL;
}

static bool fail_damaged(const npz *file, const char *part) {
    return dgc_input_fail(file->reader->text, 0,
                          "the sparse matrix is damaged: its array \"%s\" is missing, or does not "
                          "fit the others",
                          part);
}

/* An array of so many integers. */
static bool require_part(const npz *file, const char *name, uint64_t count,
                         const dgc_array **part) {
    *part = find_part(file, name);
    if (*part && ((*part)->kind == 'i' || (*part)->kind == 'u') && (*part)->count == count) {
        return true;
    }
    fail_damaged(file, name);
    return false;
}

/* UINT64_MAX if it is negative. */
static uint64_t index_at(const dgc_array *array, uint64_t place) {
    int64_t value = 0;
    return dgc_array_integer(array, place, &value) && value >= 0 ? (uint64_t)value : UINT64_MAX;
}

static bool take_entry(npz *file, uint64_t row, uint64_t column, double weight) {
    const dgc_reader *reader = file->reader;
    if (row >= reader->graph->vertices || column >= reader->graph->vertices) {
        return dgc_input_fail(reader->text, 0,
                              "the sparse matrix is damaged: an index is out of range");
    }
    if (!file->sums_first) {
        return dgc_add_entry(reader, row, column, weight);
    }
    bool ok =
        dgc_check_read_budget(reader->collector, 96 * (uint64_t)file->entry_count, "the entries") &&
        dgc_grow(reader->ctx, &file->entries, &file->entry_capacity, file->entry_count + 1,
                 sizeof *file->entries);
    if (ok) {
        file->entries[file->entry_count++] = (entry){(uint32_t)row, (uint32_t)column, weight};
    }
    return ok;
}

static bool read_coordinates(npz *file) {
    uint64_t count = file->data->count;
    const dgc_array *rows = NULL;
    const dgc_array *columns = NULL;
    bool is_joined = find_part(file, "coords");
    bool ok = is_joined ? require_part(file, "coords", 2 * count, &rows) &&
                              (rows->shape[0] == 2 || fail_damaged(file, "coords"))
                        : require_part(file, "row", count, &rows) &&
                              require_part(file, "col", count, &columns);
    for (uint64_t e = 0; ok && e < count; e++) {
        uint64_t place = !is_joined ? e : rows->by_columns ? 2 * e : e;
        uint64_t column = is_joined ? index_at(rows, rows->by_columns ? place + 1 : count + e)
                                    : index_at(columns, e);
        ok = take_entry(file, index_at(rows, place), column, dgc_array_real(file->data, e));
    }
    return ok;
}

/* A block of CSR or CSC is one entry. The zeros that fill out a larger one are no entries. */
static bool take_block(npz *file, uint64_t block, uint64_t major, uint64_t minor, bool by_columns) {
    const dgc_array *data = file->data;
    bool ok = true;
    for (uint64_t i = 0; ok && i < data->shape[1]; i++) {
        for (uint64_t j = 0; ok && j < data->shape[2]; j++) {
            uint64_t ends[2] = {major * data->shape[1] + i, minor * data->shape[2] + j};
            double weight = dgc_array_real(data, dgc_array_place(data, block, i, j));
            ok = (weight == 0 && data->dimensions > 1) ||
                 take_entry(file, ends[by_columns], ends[!by_columns], weight);
        }
    }
    return ok;
}

static bool read_compressed(npz *file, bool by_columns) {
    const dgc_array *data = file->data;
    uint64_t vertices = file->reader->graph->vertices;
    if (data->shape[1] == 0 || data->shape[2] == 0 || vertices % data->shape[1] != 0 ||
        vertices % data->shape[2] != 0) {
        return fail_damaged(file, "data");
    }
    uint64_t lines = vertices / data->shape[1];
    const dgc_array *starts = NULL;
    const dgc_array *indices = NULL;
    bool ok = require_part(file, "indptr", lines + 1, &starts) &&
              require_part(file, "indices", data->shape[0], &indices) &&
              ((index_at(starts, 0) == 0 && index_at(starts, lines) == indices->count) ||
               fail_damaged(file, "indptr"));
    for (uint64_t line = 0, e = 0; ok && line < lines; line++) {
        uint64_t end = index_at(starts, line + 1);
        ok = (end >= e && end <= indices->count) || fail_damaged(file, "indptr");
        for (; ok && e < end; e++) {
            uint64_t index = index_at(indices, e);
            ok = take_block(file, e, line, index < vertices ? index : vertices, by_columns);
        }
    }
    return ok;
}

/* Column j of a diagonal holds the entry in column j of the matrix. */
static bool read_diagonals(npz *file) {
    const dgc_array *data = file->data;
    int64_t vertices = file->reader->graph->vertices;
    const dgc_array *offsets = NULL;
    bool ok = require_part(file, "offsets", data->shape[0], &offsets);
    for (uint64_t d = 0; ok && d < data->shape[0]; d++) {
        int64_t offset = 0;
        ok = dgc_array_integer(offsets, d, &offset) || fail_damaged(file, "offsets");
        for (int64_t j = 0; ok && j < (int64_t)data->shape[1] && j < vertices; j++) {
            double weight = dgc_array_real(data, dgc_array_place(data, d, (uint64_t)j, 0));
            ok = weight == 0 || offset > j || offset <= j - vertices ||
                 take_entry(file, (uint64_t)(j - offset), (uint64_t)j, weight);
        }
    }
    return ok;
}

static int compare_entries(const void *first, const void *second) {
    const entry *a = first;
    const entry *b = second;
    return a->row != b->row         ? (a->row < b->row ? -1 : 1)
           : a->column != b->column ? (a->column < b->column ? -1 : 1)
                                    : (a->weight > b->weight) - (a->weight < b->weight);
}

static bool add_sums(const npz *file) {
    const entry *all = file->entries;
    bool ok = true;
    if (all) {
        qsort(file->entries, file->entry_count, sizeof *all, compare_entries);
    }
    for (size_t first = 0, e = 0; ok && all && first < file->entry_count; first = e) {
        double sum = 0;
        for (; e < file->entry_count && all[e].row == all[first].row &&
               all[e].column == all[first].column;
             e++) {
            sum += all[e].weight;
        }
        ok = dgc_add_entry(file->reader, all[first].row, all[first].column,
                           file->data->kind == 'b' ? sum != 0 : sum);
    }
    return ok;
}

static bool has_negative(const dgc_array *data) {
    uint64_t place = 0;
    while (place < data->count && !(dgc_array_real(data, place) < 0)) {
        place++;
    }
    return place < data->count;
}

/* Published data sets leave out the array "format", and mean CSR. */
static void spell_layout(const npz *file, char layout[4]) {
    const dgc_array *format = find_part(file, "format");
    (void)snprintf(layout, 4, "%s", find_part(file, "indptr") ? "csr" : "coo");
    if (format) {
        size_t length = 0;
        for (size_t i = 0; i < format->data.size && length < 3; i++) {
            layout[length] = format->data.data[i];
            length += layout[length] != '\0';
        }
        layout[length] = '\0';
    } else if (find_part(file, "indptr")) {
        dgc_input_tell(file->reader->text, DGC_WARNING, 0,
                       "the sparse matrix does not name its format, and is read as CSR; if it is "
                       "CSC, its edges are reversed");
    }
}

static bool read_sparse(npz *file) {
    const dgc_array *shape = NULL;
    char layout[4];
    spell_layout(file, layout);
    bool is_blocked = strcmp(layout, "bsr") == 0;
    bool is_diagonal = strcmp(layout, "dia") == 0;
    file->data = find_part(file, "data");
    if (!file->data || file->data->dimensions != (is_blocked ? 3U : is_diagonal ? 2U : 1U)) {
        return fail_damaged(file, "data");
    }
    if (!dgc_array_require_numbers(file->reader, file->data) ||
        !require_part(file, "shape", 2, &shape) ||
        !dgc_declare_square(file->reader, index_at(shape, 0), index_at(shape, 1))) {
        return false;
    }
    bool is_coordinates = strcmp(layout, "coo") == 0;
    bool by_columns = strcmp(layout, "csc") == 0;
    file->sums_first = (is_coordinates && file->data->kind == 'b') || has_negative(file->data);
    bool ok = is_coordinates ? read_coordinates(file)
              : is_diagonal  ? read_diagonals(file)
              : is_blocked || by_columns || strcmp(layout, "csr") == 0
                  ? read_compressed(file, by_columns)
                  : fail_damaged(file, "format");
    if (ok) {
        dgc_reader_describe(
            file->reader, "%s; an edge goes from row to column; vertices numbered from 0", layout);
    }
    return ok && add_sums(file) && dgc_collector_flush(file->reader->collector);
}

static bool has_sparse_matrix(npz *file, const char *name) {
    for (const char *const *joint = DGC_WORDS("", "_", "."); *joint; joint++) {
        (void)snprintf(file->prefix, sizeof file->prefix, "%.60s%s", name, *joint);
        if (find_part(file, "shape") &&
            (find_part(file, "format") || find_part(file, "indptr") || find_part(file, "row"))) {
            return true;
        }
    }
    return false;
}

static bool fail_to_choose(const npz *file) {
    char names[6 * sizeof(dgc_shown)] = "";
    size_t size = 0;
    for (size_t i = 0; i < file->count && size + 2 * sizeof(dgc_shown) < sizeof names; i++) {
        size += (size_t)snprintf(names + size, sizeof names - size, "%s%s", i ? ", " : "",
                                 dgc_show_field(dgc_field_of(file->members[i].name)).text);
    }
    return dgc_input_fail(
        file->reader->text, 0,
        "it holds %zu arrays (%s) and no sparse matrix that SciPy saved; name the "
        "graph's array with `network`",
        file->count, names);
}

static bool read_members(npz *file) {
    const char *wanted = file->reader->options->network;
    if (wanted ? has_sparse_matrix(file, wanted)
               : has_sparse_matrix(file, "") || has_sparse_matrix(file, "adj") ||
                     has_sparse_matrix(file, "adj_matrix")) {
        return read_sparse(file);
    }
    size_t number = wanted ? dgc_find_column(NULL, wanted, strlen(wanted)) : SIZE_MAX;
    for (size_t i = 0; i < file->count; i++) {
        if (wanted ? i == number || strcmp(wanted, file->members[i].name) == 0 : file->count == 1) {
            return dgc_read_array_graph(file->reader, &file->members[i].array, true);
        }
    }
    return fail_to_choose(file);
}

static bool is_npz(const dgc_source *source) {
    const char *name = dgc_source_member(source);
    return name && dgc_has_extension(name, ".npy");
}

static bool read_npz(dgc_reader *reader) {
    if (!is_npz(reader->text->source)) {
        return dgc_input_fail(reader->text, 0, "this is not a zip of NumPy arrays");
    }
    npz file = {.reader = reader};
    file.members = dgc_alloc_zero(reader->ctx, MOST_ARRAYS, sizeof *file.members);
    bool ok = file.members && load_members(&file) && read_members(&file);
    for (size_t i = 0; i < file.count; i++) {
        dgc_free(file.members[i].array.data.data);
    }
    dgc_free(file.members);
    dgc_free(file.entries);
    return ok;
}

const dgc_file_format dgc_npz_format = {
    .name = "npz",
    .extensions = {".npz"},
    .shares_extensions = true,
    .has_columns = true,
    .has_networks = true,
    .matches_bytes = is_npz,
    .read = read_npz,
};
