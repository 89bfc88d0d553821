/* Tables as databases and notebooks export them, where a wrong guess would give another graph. */
#include "support/edges.h"
#include "support/files.h"
#include "support/reading.h"
#include "support/test.h"

#define IGNORING .options.weights = DGC_WEIGHTS_IGNORE

TEST(the_ends_are_found_by_words_inside_the_headings) {
    const reading_case cases[] = {
        {"post_pt_root_id,pre_pt_root_id,neuropil,syn_count\n11,12,AL,5\n11,12,LH,1\n", "12>11:6",
         ""},
        {"id,pre_pt_root_id,post_pt_root_id\n901,11,12\n902,11,12\n", "11>12:2", ""},
        {"bodyId_post,bodyId_pre,roi,weight,type_pre,type_post\n1,2,EB,3,x,y\n", "2>1:3", ""},
        {"token_address,to_address,from_address,value,block_number\nf,b,a,30,700\n", "a>b:30", ""},
        {":TYPE,:END_ID,:START_ID\nKNOWS,2,1\n", "1>2", ""},
        {"~id,~start_node_id,~end_node_id,~relationship_type\n70,1,2,KNOWS\n", "1>2", ""},
        {"Target\tTF\nb\ta\n", "a>b", ""},
        {"dstport,dstip,srcport,srcip\n80,b,5000,a\n", "a>b"},
        {"DOLocationID,PULocationID\n2,1\n", "1>2", ""},
        {"from_date,to_date,recipient_email,sender_email\nx,y,b,a\n", "a>b", ""},
        {"source_name,source_id,target_id\nx,1,2\n", "1>2", ""},
        {"start_time,end_time,end_station_id,start_station_id\nx,y,2,1\n", "1>2", ""},
        {"pre_pt_supervoxel_id,pre_pt_root_id,post_pt_supervoxel_id,post_pt_root_id\n7,1,8,2\n",
         "1>2", "and not from \"pre_pt_supervoxel_id\""},
        {"origin_country,dest_country,origin_airport,dest_airport\na,b,c,d\n", "a>b",
         "!and not from"},
        {"batch,pre_test,post_test\n7,1,2\n", "1>2", "!are taken for the headings"},
        {":START_ID(Person),:END_ID(Film)\n1,2\n", "1>2", "!different id spaces"},
        {"score,protein2,protein1\n7,b,a\n", "a>b", "!to weigh by \"score\""},
        {"head,relation,tail\na,likes,b\n", "a>b"},
        {"count,x,y\n3,a,b\n", "a>b:3"},
        {"target,peer,weight\na,b,2\n", "a>b:2", "!`columns = \"2,1\"` reverses"},
        {"pre_school post_school\npost_school work\n", "post_school>work pre_school>post_school"},
        {"Letter from Paris,Road to Rome\nc,d\n", "Letter from Paris>Road to Rome c>d", ""},
        {"\"crab, blue\" \"heron, grey\"\n", "crab, blue>heron, grey", ""},
    };
    check_readings("g.csv", cases, COUNT_OF(cases));
}

TEST(a_header_that_does_not_tell_the_ends_is_refused) {
    const char *kilns = "batch,kiln,shop,tonnes\n1,north,mill,4\n2,south,yard,2\n";
    const reading_case cases[] = {
        {kilns, "!`columns` as SOURCE,TARGET[,WEIGHT] from 1 \"batch\", 2 \"kiln\", 3 \"shop\", 4"},
        {kilns, "!`columns`", IGNORING},
        {kilns, "north>mill:4 south>yard:2", .options.columns = "2,3,4"},
        {kilns, "north>mill south>yard", "", .options.columns = "kiln,shop"},
        {kilns, "1>north 2>south", "!do not say", .options.text.header = DGC_HEADER_YES},
        {"id,a,b,weight\n1,x,y,2\n2,y,z,3\n", "!do not say"},
        {",p,q,r\n0,1,2,3\n1,2,3,1\n", "!do not say"},
        {"from_shop_id,to_shop_id,from_firm_id,to_firm_id\n1,2,3,4\n", "!do not say"},
        {"x,y,weight,note\na,b,2,u\nb,c,3,v\n", "a>b:2 b>c:3", "!do not say"},
        {"plant,bee,fly\nrose,1,2\nlily,0,3\n", "!`format = DGC_FORMAT_DENSE`"},
        {"kiln,shop\na,b\nb,c\n", "a>b b>c kiln>shop", "!its ends have no other"},
        {"a,b\nc,d\ne,f\n", "a>b c>d e>f", ""},
        {"kiln,shop,note\na,b,x\nb,c,y\n", "a>b b>c kiln>shop", "!if it is a header", IGNORING},
    };
    check_readings("g.csv", cases, COUNT_OF(cases));
}

TEST(missing_values_and_rounded_ids_are_no_vertices) {
    const reading_case cases[] = {
        {"from,to\n1,2\n2,NA\n\\N,1\n#N/A,2\n3,#N/A\n2,null\n2,3\n", "1>2 2>3",
         "!5 edge(s) are left out"},
        {"NA\tNA\n1\t2\n", "1>2", "!missing"},
        {"\"1\",\"2\"\n\"2\",\"NA\"\n", "1>2", "!missing"},
        {"1,2\n2,\"NA\"\n", "1>2 2>NA", "!read as a vertex"},
        {"from,to\nZA,NA\nNA,BW\n", "NA>BW ZA>NA", "!\"NA\" is read as a vertex"},
        {"from,to\n#N/A,b\nb,c\n", "#N/A>b b>c", "!\"#N/A\" is read as a vertex"},
        {"Na Cl\nNan Cl\n", "Na>Cl Nan>Cl", ""},
        {"a,b,1\na,Total,1\n", "a>Total a>b", "!\"Total\" is read as a vertex"},
        {"7.205759406e+17,7.205759407e+17\n", "!too large to be exact"},
        {"1 9007199254740992.0\n", "!too large to be exact"},
        {"1.23457E+11,1.23458E+11\n", "1.23457E+11>1.23458E+11", "!spreadsheet"},
        {"2310009E13 12e345\n", "2310009E13>12e345", ""},
    };
    check_readings("g.csv", cases, COUNT_OF(cases));
}

TEST(a_guess_at_the_weights_is_told) {
    const reading_case cases[] = {
        {"1 2 1500000000\n", "1>2:1500000000", "!looks like times"},
        {"1 2 1500000000000\n", "1>2:1.5e+12", "!looks like times"},
        {"1 2 20240131\n", "1>2:20240131", "!looks like times"},
        {"1 2 1500000000\n", "1>2:1500000000", "", .options.columns = "1,2,3"},
        {"source,target,when\n1,2,1500000000\n", "1>2", ""},
        {"node1,node2,timestamp\n1,2,5\n", "1>2"},
        {"source,target,when,rating\n1,2,1500000000,4\n", "1>2", "!`columns = \"1,2,4\"`"},
        {"source,target,value\n1,2,1500000000\n", "1>2:1500000000", "!looks like times"},
        {"year,from,to,people\n1999,a,b,7\n", "a>b", "!to weigh by \"people\""},
        {"source,target,word_count\na,b,7\n", "a>b:7", "!\"word_count\" is taken for the weight"},
        {"source,target,p_value\na,b,0.5\n", "a>b", "!no column is called weight"},
        {"pre,post,syn_count\na,b,1\nb,c,about 3\n", "!line 3: the weight \"about 3\""},
        {"1 2 3 4\n", "1>2:3", "!later ones are ignored"},
        {"a b {'id': 1, 'capacity': 7}\n", "a>b", "!`columns = \"1,2,capacity\"`"},
        {"a b {'colour': 'red'}\n", "a>b", ""},
        {"5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n", "1>2 2>3 3>4 4>5 5>1", "!numbers of vertices and edges"},
    };
    check_readings("g.txt", cases, COUNT_OF(cases));
}

TEST(an_ignored_zero_is_still_no_edge) {
    const reading_case cases[] = {
        {"source,target,weight\na,b,2\nb,c,0.0\nc,a,NA\n", "a>b c>a", "", IGNORING},
        {"1 2 2.5\n2 3 0\n1 2 7\n", "1>2 3", "!`columns = \"1,2\"` keeps them", IGNORING},
        {"1 2 0\n", "1>2", "", IGNORING, .options.columns = "1,2"},
        {"a b {'weight': 0}\nb c {}\n", "b>c a", IGNORING},
        {"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 -4\n2 3 0\n", "1>2 3",
         IGNORING},
        {"*Vertices 3\n*Arcs\n1 2 5\n2 3 0\n", "1>2 3", IGNORING},
        {"graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 0 ] ]",
         "1 2", IGNORING},
    };
    check_readings("g.txt", cases, COUNT_OF(cases));
    dgc_graph *graph = NULL;
    const uint32_t ends[] = {0, 1, 2};
    assert_int_equal(dgc_graph_from_edges(3, 2, ends, ends + 1, (double[]){0, NAN},
                                          &(dgc_graph_options){.weights = DGC_WEIGHTS_IGNORE},
                                          &graph, NULL),
                     DGC_OK);
    assert_string_equal(spell_graph(graph), "1>2 0");
    dgc_graph_free(graph);
}

TEST(advice_is_given_only_where_following_it_is_sound) {
    const char *unsound[][2] = {
        {"a pp b\nb pp c\n", "DGC_FORMAT_SIF"},
        {"a\tbinds\tb\tc\n", "DGC_FORMAT_SIF"},
        {"a b c d\nb c\nc a d\n", "DGC_FORMAT_ADJLIST"},
        {"1 2 3 4\n2 3\n3\n", "DGC_FORMAT_ADJLIST"},
        {",a,b,c\na,0,x,0\nb,0,0,1\nc,0,0,0\n", "not a number"},
        {"%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 x\n", "not a number"},
    };
    for (size_t i = 0; i < COUNT_OF(unsound); i++) {
        const char *message = refusal_of(write_scratch("g.txt", unsound[i][0]), NULL);
        assert_contains(message, unsound[i][1]);
        assert_null(strstr(message, "DGC_WEIGHTS_IGNORE"));
    }
    const reading_case cases[] = {
        {"a b 1\nb c heavy\n", "!DGC_WEIGHTS_IGNORE"},
        {"a pp b\nb pp c\n", "a>pp b>pp", "!DGC_FORMAT_SIF", IGNORING},
        {"1 pp 2\n2 pp 3\n", "1>pp:2 2>pp:3", "!DGC_FORMAT_SIF"},
        {"1 2 3 4\n2 3\n", "1>2:3 2>3", "!DGC_FORMAT_ADJLIST"},
        {"a b friend\nb c foe\n", "a>b b>c", "", IGNORING},
    };
    check_readings("g.txt", cases, COUNT_OF(cases));
}

TEST(a_named_matrix_may_have_any_shape) {
    const reading_case cases[] = {
        {",heron,snail,otter\nalga,0,3,0\nsnail,2,0,1\n", "alga>snail:3 snail>heron:2 snail>otter"},
        {",x,y\na,1,0\nb,0,2\nc,3,0\n", "a>x b>y:2 c>x:3"},
        {"prey,heron,snail\nalga,0,3\nsnail,2,\nworm,,1\n",
         "alga>snail:3 snail>heron:2 worm>snail"},
        {"pre,2,3,4\n1,5,1,\n2,,2,\n", "1>2:5 1>3 2>3:2 4"},
        {"pre,2.0,3.0,4.0\n1,5,0,0\n2,0,1,0\n", "1>2.0:5 2.0>3.0 4.0"},
        {"pre,2,3,4\n1,5,x,0\n2,0,1,0\n", "!\"x\" in the matrix's column 2"},
        {"plant,bee,fly,moth\nrose,1,0,0\nlily,0,0,3\n", "lily>moth:3 rose>bee fly",
         "!read as a matrix"},
        {",7,8,9\n1,5,0,0\n2,0,0,1\n", "1>7:5 2>9 8"},
        {"\"x\" \"y\"\n\"a\" 1 NA\n\"b\" 0 2\n\"c\" 0 0\n", "a>x b>y:2 c", "!missing value"},
        {"plant,bee,fly\nrose,1,2\n", "rose>bee rose>fly:2", .options.format = DGC_FORMAT_DENSE},
        {",b,Sea.grass,c\nsea grass,1,0,0\nb,0,0,1\n", "b>c sea grass>b Sea.grass",
         "!spell them alike"},
        {"pre_K,post_K,work\n0,1,0\n0,0,2\n0,0,0\n", "post_K>work:2 pre_K>post_K", ""},
        {",pre_school,post_school\npre_school,0,1\npost_school,0,0\n", "pre_school>post_school"},
    };
    check_readings("m.csv", cases, COUNT_OF(cases));
}

#define ABC "a>b:2 a>c b>c:4 c>a:5"

TEST(margins_are_left_out) {
    const reading_case cases[] = {
        {",a,b,c,Total\na,0,2,1,3\nb,0,0,4,4\nc,5,0,0,5\nTotal,5,2,5,12\n", ABC,
         "!\"Total\" sums up"},
        {",a,b,c\na,0,2,1\nb,0,0,4\nc,5,0,0\nTOTAL,5,2,5\n", ABC, "!the row \"TOTAL\""},
        {",Sum,a,b,c\na,3,0,2,1\nb,4,0,0,4\nc,5,5,0,0\n", ABC, "!the column \"Sum\""},
        {",a,b,c,Σ\na,0,2,1,3\nb,0,0,4,4\nc,5,0,0,5\nΣ,5,2,5,12\n", ABC, "!sums up"},
        {"u,a,b,c,All\na,,2,1,1.5\nb,,,4,4\nc,5,,,5\nAll,5,2,2.5,3\n", ABC, "!sums up"},
        {",a,b,c\na,0,2,1\nb,0,0,4\nc,5,0,0\nTotal inflow,5,2,5\n", ABC, "!sums up"},
        {",a,b,c,Total\na,0,2,1,3\nb,0,0,4,4\nc,5,0,0,5\nin,5,2,5,12\n", ABC, "!\"in\" sums up"},
        {",a,b,c,out\na,0,2,1,3\nb,1,0,4,5\nc,5,1,0,6\n", "a>b:2 a>c b>a b>c:4 c>a:5 c>b",
         "!sums up"},
        {"Sum of w,Column Labels,,\nRow Labels,a,b,Grand Total\na,,2,2\nb,1,,1\nGrand "
         "Total,1,2,3\n",
         "a>b:2 b>a", "!sums up"},
        {"pre,2,3,All\n1,5,1,6\n2,0,2,2\nAll,5,3,8\n", "1>2:5 1>3 2>3:2", "!sums up"},
        {",a,b,Total\na,0,2,0\nb,1,0,1\nTotal,0,1,0\n", "Total>b a>b:2 b>Total b>a",
         "!is read as a vertex"},
    };
    check_readings("m.csv", cases, COUNT_OF(cases));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ends_are_found_by_words_inside_the_headings),
        cmocka_unit_test(a_header_that_does_not_tell_the_ends_is_refused),
        cmocka_unit_test(missing_values_and_rounded_ids_are_no_vertices),
        cmocka_unit_test(a_guess_at_the_weights_is_told),
        cmocka_unit_test(an_ignored_zero_is_still_no_edge),
        cmocka_unit_test(advice_is_given_only_where_following_it_is_sound),
        cmocka_unit_test(a_named_matrix_may_have_any_shape),
        cmocka_unit_test(margins_are_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
