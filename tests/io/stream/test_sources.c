/* Compressed files and folders give all their edges or an error. */
#include "digraphclust/files.h"
#include "support/edges.h"
#include "support/files.h"
#include "support/reading.h"
#include "support/test.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdio.h>
#include <stdlib.h>
#include <zstd.h>

static void assert_reads(const char *path, const dgc_graph_options *options, const char *edges) {
    dgc_graph *graph = read_or_fail(path, options);
    assert_string_equal(spell_graph(graph), edges);
    dgc_graph_free(graph);
}

static const char *write_compressed(const char *name, const char *text) {
    const char *path = scratch_path(name);
    assert_int_equal(dgc_write_file(path, text, strlen(text), NULL), DGC_OK);
    return path;
}

/* Some bytes, such as a time stamp, bear no meaning, so a change there may go unnoticed. */
static void assert_whole_or_refused(const char *name, const char *bytes, size_t size,
                                    const char *edges) {
    dgc_graph *graph = NULL;
    dgc_error error;
    if (dgc_graph_read(write_scratch_bytes(name, bytes, size), &(dgc_graph_options){.threads = 1},
                       &graph, &error) == DGC_OK) {
        assert_string_equal(spell_graph(graph), edges);
    } else {
        assert_int_equal(error.status, DGC_ERROR_INPUT);
    }
    dgc_graph_free(graph);
}

static void cut_and_flip(const char *name, char *bytes, size_t size, const size_t stream_ends[2],
                         const char *edges) {
    for (size_t at = 0; at < size; at++) {
        if (at != stream_ends[0] && at != stream_ends[1]) {
            assert_whole_or_refused(name, bytes, at, edges);
        }
        const char masks[] = {1, (char)0xff, bytes[at]};
        for (size_t i = 0; i < COUNT_OF(masks); i++) {
            bytes[at] ^= masks[i];
            assert_whole_or_refused(name, bytes, size, edges);
            bytes[at] ^= masks[i];
        }
    }
}

TEST(no_cut_or_flipped_byte_loses_an_edge) {
    const char *const names[] = {"g.gz", "g.bz2", "g.xz", "g.zst", "g.zip"};
    const char *const texts[] = {"1 2\n2 3\n", "3 4\n", "4 5\n"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char bytes[1024];
        size_t ends[3] = {0};
        size_t size = 0;
        size_t streams = strstr(names[i], ".zip") ? 1 : COUNT_OF(texts);
        for (size_t s = 0; s < streams; s++) {
            size_t more = 0;
            char *stream = slurp(write_compressed(names[i], texts[s]), &more);
            memcpy(bytes + size, stream, more);
            ends[s] = size += more;
            free(stream);
        }
        const char *edges = streams == 1 ? "1>2 2>3" : "1>2 2>3 3>4 4>5";
        assert_reads(write_scratch_bytes(names[i], bytes, size), NULL, edges);
        cut_and_flip(names[i], bytes, size, ends, edges);
    }
}

/* Compresses a text so many times over, in one frame with the largest window. */
static const char *write_long_zstd(const char *text, size_t size, int times) {
    static char bytes[1 << 16];
    ZSTD_CStream *stream = ZSTD_createCStream();
    ZSTD_CCtx_setParameter(stream, ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(stream, ZSTD_c_windowLog, times == 1 ? 30 : 20);
    ZSTD_outBuffer out = {bytes, sizeof bytes, 0};
    for (int i = 0; i < times; i++) {
        ZSTD_inBuffer in = {text, size, 0};
        assert_int_equal(ZSTD_compressStream2(stream, &out, &in, ZSTD_e_flush), 0);
    }
    assert_int_equal(ZSTD_endStream(stream, &out), 0);
    ZSTD_freeCStream(stream);
    return write_scratch_bytes("long.zst", bytes, out.pos);
}

TEST(zstd_may_have_a_long_window) {
    assert_reads(write_long_zstd("1 2\n", 4, 1), NULL, "1>2");
}

TEST(expansion_is_bounded) {
    static char comment[1 << 20];
    memset(comment, '%', sizeof comment);
    comment[sizeof comment - 1] = '\n';
    dgc_graph_options options = {.text.skip = 1000};
    assert_contains(refusal_of(write_long_zstd(comment, sizeof comment, 257), &options),
                    "past the limit of 1000 times its size");
}

static const char *write_zip(const char *const *names, size_t count, const char *text) {
    const char *path = scratch_path("several.zip");
    struct archive *zip = archive_write_new();
    archive_write_set_format_zip(zip);
    assert_int_equal(archive_write_open_filename(zip, path), ARCHIVE_OK);
    for (size_t i = 0; i < count; i++) {
        struct archive_entry *entry = archive_entry_new();
        archive_entry_copy_pathname(entry, names[i]);
        archive_entry_set_mode(entry, AE_IFREG | 0644);
        assert_int_equal(archive_write_header(zip, entry), ARCHIVE_OK);
        archive_write_data(zip, text, strlen(text));
        archive_entry_free(entry);
    }
    archive_write_free(zip);
    return path;
}

TEST(a_zip_keeps_the_name_of_its_file) {
    const char *path = write_compressed("réseau.sif.zip", "a pd b\n");
    char *bytes = slurp(path, NULL);
    const int utf8_flag = 0x08;
    assert_true(bytes[7] & utf8_flag);
    assert_memory_equal(bytes + 30, "réseau.sif", strlen("réseau.sif"));
    free(bytes);
    assert_int_equal(rename(path, scratch_path("x.zip")), 0);
    assert_reads(scratch_path("x.zip"), NULL, "a>b");
    const char *const names[] = {"é.txt", "__MACOSX/._é.txt", "ü.txt"};
    assert_reads(write_zip(names, 2, "a b\n"), NULL, "a>b");
    assert_contains(refusal_of(write_zip(names, 3, "a b\n"), NULL), "\"ü.txt\" is the second");
}

TEST(a_damaged_header_hides_no_member) {
    size_t size = 0;
    char *bytes = slurp(write_zip((const char *[]){"a", "b"}, 2, "a b\n"), &size);
    char *second = memmem(bytes + 1, size - 1, "PK\3\4", 4);
    assert_non_null(second);
    *second = 'X';
    assert_contains(refusal_of(write_scratch_bytes("g.zip", bytes, size), NULL), "damaged");
    free(bytes);
}

TEST(an_encoding_that_holds_letters_back_is_flushed) {
    const reading_case held = {"a,Hue", "a>Hue", "", .options.text.encoding = "CP1258"};
    check_readings("g.csv", &held, 1);
}

TEST(a_folder_of_parts_is_one_table) {
    dgc_graph_options options = {.monitor = listening_monitor()};
    write_scratch("out/_SUCCESS", "");
    write_scratch("out/.part-00000.csv.crc", "crc");
    write_scratch("out/part-00000-f0.csv", "");
    write_scratch("out/part-00001-f0.csv", "dst,src\n2,1");
    write_compressed("out/part-00003-f0.csv.gz", "dst,src\n3,2\n");
    assert_reads(scratch_path("out"), &options, "1>2 2>3");
    assert_string_equal(messages_heard(), "");
    write_scratch("out/part-00004-f0.csv", "dst,src\n4,3\n5\n");
    assert_contains(refusal_of(scratch_path("out"), NULL), "part-00004-f0.csv, line 3:");
    write_scratch("out/part-00004-f0.csv", "src,dst\n3,4\n");
    assert_contains(refusal_of(scratch_path("out"), NULL), "has the header \"src,dst\"");
    write_scratch("out/labels.csv", "1,0\n");
    assert_contains(refusal_of(scratch_path("out"), NULL), "\"labels.csv\" in it is not a part");

    write_scratch("by-year/year=1/part-0", "x y\na b\n");
    write_scratch("by-year/year=2/part-0", "x y\nb c\n");
    assert_reads(scratch_path("by-year"), &options, "a>b b>c x>y:2");
    assert_contains(messages_heard(), "all its partitions");
    assert_contains(messages_heard(), "every part begins with \"x y\"");
    write_scratch("by-year/_temporary/0", "");
    assert_contains(refusal_of(scratch_path("by-year"), NULL), "has not finished");
}

TEST(columnar_files_are_named) {
    assert_contains(refusal_of(write_scratch_bytes("g", "PAR1\x15\0", 6), NULL), "Parquet");
    assert_contains(refusal_of(write_scratch_bytes("g", "ARROW1\0", 8), NULL), "Feather");
    assert_reads(write_scratch("g", "PAR1 ARROW1\n"), NULL, "PAR1>ARROW1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_cut_or_flipped_byte_loses_an_edge),
        cmocka_unit_test(zstd_may_have_a_long_window),
        cmocka_unit_test(expansion_is_bounded),
        cmocka_unit_test(a_zip_keeps_the_name_of_its_file),
        cmocka_unit_test(a_damaged_header_hides_no_member),
        cmocka_unit_test(an_encoding_that_holds_letters_back_is_flushed),
        cmocka_unit_test(a_folder_of_parts_is_one_table),
        cmocka_unit_test(columnar_files_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
