/* Streams made by hand. tests/python/test_arrow.py has those of real producers. */
#include "base/memory.h"
#include "io/arrow/abi.h"
#include "support/edges.h"
#include "support/reading.h"
#include "support/test.h"

#include <errno.h>

enum {
    MOST_COLUMNS = 3
};

typedef struct column {
    struct ArrowSchema schema;
    struct ArrowArray array;
} column;

/* It hands out the same batch so many times, and then ends with `code`. */
typedef struct producer {
    column columns[MOST_COLUMNS];
    int64_t width;
    int64_t offset;
    int64_t length;
    int batches;
    int code;
    int unreleased;
    struct ArrowSchema *schemas[MOST_COLUMNS];
    struct ArrowArray *arrays[MOST_COLUMNS];
} producer;

#define BUFFERS(...)                                                                               \
    .buffers = (const void *[]){__VA_ARGS__},                                                      \
    .n_buffers = sizeof((const void *[]){__VA_ARGS__}) / sizeof(void *)

static void release_schema(struct ArrowSchema *schema) {
    ((producer *)schema->private_data)->unreleased--;
    schema->release = NULL;
}

static void release_array(struct ArrowArray *array) {
    ((producer *)array->private_data)->unreleased--;
    array->release = NULL;
}

static void release_stream(struct ArrowArrayStream *stream) {
    ((producer *)stream->private_data)->unreleased--;
    stream->release = NULL;
}

static int get_schema(struct ArrowArrayStream *stream, struct ArrowSchema *schema) {
    producer *source = stream->private_data;
    source->unreleased++;
    *schema = (struct ArrowSchema){.format = "+s",
                                   .n_children = source->width,
                                   .children = source->schemas,
                                   .release = release_schema,
                                   .private_data = source};
    return 0;
}

static int get_next(struct ArrowArrayStream *stream, struct ArrowArray *batch) {
    producer *source = stream->private_data;
    if (source->batches-- == 0) {
        batch->release = NULL;
        return source->code;
    }
    source->unreleased++;
    *batch = (struct ArrowArray){.length = source->length,
                                 .offset = source->offset,
                                 .n_children = source->width,
                                 .children = source->arrays,
                                 .release = release_array,
                                 .private_data = source};
    return 0;
}

static const char *get_last_error(struct ArrowArrayStream *stream) {
    (void)stream;
    return "the disk is gone";
}

/* The edges or else the error. Everything must have been released, either way. */
static const char *outcome_of(producer source) {
    static dgc_error error;
    for (int i = 0; i < MOST_COLUMNS; i++) {
        source.schemas[i] = &source.columns[i].schema;
        source.arrays[i] = &source.columns[i].array;
    }
    source.unreleased = 1;
    struct ArrowArrayStream stream = {get_schema, get_next, get_last_error, release_stream,
                                      &source};
    dgc_graph *graph = NULL;
    long before = dgc_live_allocations();
    dgc_graph_from_arrow(&stream, &(dgc_graph_options){.threads = 1}, &graph, &error);
    const char *outcome = graph ? spell_graph(graph) : error.message;
    dgc_graph_free(graph);
    assert_int_equal(source.unreleased, 0);
    assert_int_equal(dgc_live_allocations(), before);
    return outcome;
}

static const column sources = {{"s", "pre_id"}, {3, BUFFERS(NULL, (const int16_t[]){9, -1, 2})}};
static const column targets = {{"u", "post_id"},
                               {3, BUFFERS(NULL, (const int32_t[]){0, 1, 2, 4}, "x2yz")}};
static const column weights = {{"g", "syn_count"},
                               {3, .offset = 1, BUFFERS(NULL, (const double[]){0, 7, 0.5, 3})}};

TEST(batches_are_read_from_their_offsets) {
    producer source = {{targets, weights, sources}, 3, .offset = 1, .length = 2, .batches = 2};
    assert_string_equal(outcome_of(source), "-1>2 2>yz:6");
}

TEST(dictionaries_views_and_decimals) {
    struct {
        int32_t length;
        char text[4];
        int32_t buffer, start;
    } views[] = {{1, "a"}, {13, "a lo", 0, 2}};
    column values = {{"vu"}, {2, BUFFERS(NULL, views, "..a longer name", (int64_t[]){15})}};
    column names = {{"C", "from", .dictionary = &values.schema},
                    {2, BUFFERS(NULL, (uint8_t[]){1, 0}), .dictionary = &values.array}};
    column large = {{"L", "to"}, {2, BUFFERS(NULL, (uint64_t[]){UINT64_MAX, 1})}};
    column cents = {{"d:9,2,32", "amount"}, {2, BUFFERS(NULL, (int32_t[]){250, 100})}};
    producer source = {{names, large, cents}, 3, .length = 2, .batches = 1};
    assert_string_equal(outcome_of(source), "a>1 a longer name>18446744073709551615:2.5");
    views[1].start = 3;
    assert_contains(outcome_of(source), "cannot be a source");
}

TEST(bad_tables_are_refused) {
    column gaps = {{"l", "post_id"}, {3, 1, BUFFERS((uint8_t[]){5}, (int64_t[]){1, 2, 3})}};
    column floats = {{"f", "post_id"}, {3, BUFFERS(NULL, (float[]){1, 2, 1 << 24})}};
    column times = {{"tss:", "post_id"}, {3, BUFFERS(NULL, (int64_t[]){1, 2, 3})}};
    column broken = {{"u", "post_id"}, {3, BUFFERS(NULL, (int32_t[]){0, 1, 2, 3}, "a\xffz")}};
    const struct {
        producer source;
        const char *message;
    } cases[] = {
        {{{sources, gaps}, 2, 0, 3, 1}, "row 1 lacks its target"},
        {{{sources, floats}, 2, 0, 3, 1}, "too large to be exact"},
        {{{sources, times}, 2, 0, 3, 1}, "the Arrow type \"tss:\""},
        {{{sources, broken}, 2, 0, 3, 1}, "not UTF-8"},
        {{{sources, targets}, 2, 1, 3, 1}, "does not fit the Arrow schema"},
        {{{sources, targets}, 2, 0, 3, 1, EIO}, "the disk is gone"},
        {{{sources, targets}, 2, 0, 0, 1}, "no edges"},
        {{{sources}, 1, 0, 3, 1}, "needs a column"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(outcome_of(cases[i].source), cases[i].message);
    }
}

TEST(any_allocation_may_fail) {
    bool spared = false;
    for (long allowed = 0; !spared; allowed++) {
        dgc_fail_allocation_after(allowed);
        const char *outcome = outcome_of((producer){{sources, targets, weights}, 3, 0, 1, 1});
        spared = dgc_fail_allocation_after(-1);
        assert_contains(outcome, spared ? "9>x:7" : "memory");
    }
}

TEST(a_callers_own_table_gets_the_readers_columns) {
    const char *const headings[] = {"syn_count", "Type", "post_id", "pre_id"};
    const char *const cells[] = {"5", NULL, "1", "2"};
    dgc_edge_columns found;
    assert_int_equal(dgc_find_edge_columns(4, headings, 1, cells, NULL, &found, NULL), DGC_OK);
    assert_true(found.named && found.source == 3 && found.target == 2 && found.weight == 0 &&
                found.kind == 1);
    assert_int_equal(dgc_find_edge_columns(2, NULL, 2, cells, NULL, &found, NULL), DGC_OK);
    assert_true(!found.named && found.source == 0 && found.weight == DGC_NO_COLUMN);
    dgc_graph_options options = {.columns = "1,5"};
    assert_int_equal(dgc_find_edge_columns(4, headings, 1, cells, &options, &found, NULL),
                     DGC_ERROR_INPUT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(batches_are_read_from_their_offsets),
        cmocka_unit_test(dictionaries_views_and_decimals),
        cmocka_unit_test(bad_tables_are_refused),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(a_callers_own_table_gets_the_readers_columns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
