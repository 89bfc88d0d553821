/* The components against a flood fill. */
#include "base/random.h"
#include "graph/components.h"
#include "graph/graph.h"
#include "support/shapes.h"
#include "support/test.h"

/* Gives `mark` to every row that `start` reaches, and counts them. */
static size_t flood(const dgc_csr *csr, uint32_t start, uint32_t mark, uint32_t *marks,
                    uint32_t *queue) {
    size_t count = 1;
    marks[queue[0] = start] = mark;
    for (size_t i = 0; i < count; i++) {
        for (uint64_t e = dgc_out_begin(csr, queue[i]); e < dgc_row_end(csr, queue[i]); e++) {
            if (marks[csr->neighbours[e]] != mark) {
                marks[queue[count++] = csr->neighbours[e]] = mark;
            }
        }
    }
    return count;
}

static void check_components(const dgc_csr *csr) {
    dgc_context ctx = dgc_context_open(2, NULL);
    dgc_pool pool = dgc_pool_open(&ctx);
    uint32_t *marks = dgc_take_zero(&pool, csr->rows, sizeof *marks);
    uint32_t *queue = dgc_take(&pool, csr->rows, sizeof *queue);
    dgc_components components;
    assert_true(dgc_find_components(&pool, csr, &components));
    size_t rows = 0;
    for (uint32_t c = 0; c < components.count; c++) {
        const dgc_component *component = &components.list[c];
        assert_int_equal(flood(csr, dgc_component_row(component, 0), c + 1, marks, queue),
                         component->row_count);
        uint64_t entries = 0;
        double largest = 0;
        for (size_t i = 0; i < component->row_count; i++) {
            uint32_t u = dgc_component_row(component, i);
            assert_int_equal(marks[u], c + 1);
            entries += dgc_row_end(csr, u) - dgc_out_begin(csr, u);
            largest = fmax(largest, csr->degrees[u]);
        }
        assert_int_equal(component->entries, entries);
        assert_true(component->largest_degree == largest);
        rows += component->row_count;
    }
    assert_int_equal(rows, csr->rows);
    dgc_pool_close(&pool);
}

/* The densities range from tiny components, through a giant one, to a connected graph. */
TEST(random_graphs_of_every_density) {
    const uint32_t n = 20000;
    for (size_t count = n / 4; count < 8 * (size_t)n; count += count / 2) {
        dgc_random random = dgc_random_seeded(count);
        edge_arrays edges = {0};
        for (size_t e = 0; e < count; e++) {
            add_edge(&edges, dgc_random_below(random, 2 * e, n),
                     dgc_random_below(random, 2 * e + 1, n), 1);
        }
        dgc_graph *graph = finish_graph(&edges);
        check_components(&graph->csr);
        dgc_graph_free(graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_graphs_of_every_density),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
