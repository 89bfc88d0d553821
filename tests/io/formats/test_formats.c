#include "support/files.h"
#include "support/reading.h"
#include "support/test.h"

#define MM "%%MatrixMarket matrix "

TEST(matrix_market) {
    const reading_case cases[] = {
        {MM "coordinate real general\n% note\n4 4 2\n1 2 2.5\n3 1 1\n", "1>2:2.5 3>1 4", ""},
        {"%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n", "1>2 2>1"},
        {MM "COORDINATE integer skew-symmetric\n3 3 2\n2 1 4\n3 1 -5\n", "1>3:5 2>1:4"},
        {MM "coordinate real hermitian\n2 2 1\n2 1 4\n", "1>2:4 2>1:4"},
        {MM "array real general\n2 2\n0\n3\n4\n0\n", "1>2:4 2>1:3"},
        {MM "array real skew-symmetric\n3 3\n1\n0\n-2\n", "2>1 2>3:2"},
        {MM "array real symmetric\n2 2\n0\n3\n0\n", "1>2:3 2>1:3"},
        {MM "coordinate pattern general\n3 3 2\n1 2\n",
         "!line 2: 2 entries are declared, but the file has 1"},
        {MM "coordinate pattern general\n3 3 1\n1 2\n2 3\n", "!but the file has 2"},
        {MM "array real general\n1 1\n0\n3\n", "!but the file has 2"},
        {MM "coordinate pattern general\n3 3 1\n1 4\n", "!line 3: the index \"4\" is out of range"},
        {MM "coordinate pattern general\n3 3 1\n0 1\n", "!the index \"0\""},
        {MM "coordinate pattern general\n3 3 1\n1 2 5\n", "!has 3 fields"},
        {MM "coordinate real general\n3 3 1\n1 2\n", "!has no weight"},
        {MM "coordinate real general\n3 4 0\n", "!not the size of a square"},
        {"%%MatrixMarket\n1 1 0\n", "!should go on"},
        {MM "coordinate complex general\n1 1 0\n", "!\"complex\""},
        {MM "coordinate real general\n3 3 999999999999999\n1 2 1\n", "!cut off"},
        {MM "coordinate real general\n99999999999 99999999999 1\n1 2 1\n", "!the limit"},
        {"3 3 1\n1 2\n", "1>2 3", "no banner"},
        {"1 2\n2 3\n", "!`format = DGC_FORMAT_EDGES`"},
    };
    check_readings("g.mtx", cases, COUNT_OF(cases));
}

TEST(pajek) {
    const char *labelled = "*Vertices 3\n1 \"sea grass\" 0.1 0.2\n2 crab\n*Arcs\n1 2\n";
    const char *several = "*Network dry\n*Vertices 2\n*Arcs\n1 2\n"
                          "*Network wet season\n*Vertices 3\n*Arcs\n3 1\n";
    const reading_case cases[] = {
        {labelled, "1>2 3", "`use_titles`"},
        {labelled, "sea grass>crab 3", "", .options.use_titles = true},
        {"% note\r\n*Network x\r\n*vertices 4\r\n*Arcs :1 \"a\"\r\n1 2 2 c Blue\r\n*Edges\r\n2 3 c "
         "Red\r\n"
         "*Arcs\r\n1 2 0.5\r\n*Partition p\r\n*Vertices 4\r\n1\r\n1\r\n2\r\n2\r\n",
         "1>2:2.5 2>3 3>2 4"},
        {"*Vertices 4\n*Arcslist\n1 2 3\n*Edgeslist\n4 1\n", "1>2 1>3 1>4 4>1"},
        {"*Vertices 2\n*Matrix\n0 3\n0 0\n", "1>2:3"},
        {"1 2\n", "1>2"},
        {"*Vertices 2\n*Matrix\n0 3\n", "!should have 2 lines, but has 1"},
        {"*Vertices 2\n*Arcs\n1 3\n", "!line 3: the vertex \"3\" is out of range"},
        {"*Vertices 2\n*Arcs\n1 2 heavy\n", "!line 3: the weight \"heavy\""},
        {"*Vertices 2\n*Arcs\n1\n", "!lacks a vertex"},
        {"*Arcs\n1 2\n", "!before any *Vertices"},
        {"*partition kinds\n*vertices 2\n1\n2\n\n*network bay\n*vertices 2\n*arcs\n1 2 4.5\n"
         "*vector mass\n*vertices 2\n0.5\n7\n",
         "1>2:4.5", ""},
        {"The \"bay, in 1990\n/* note */\n*Vertices 2\n*Arcs\n1 2\n", "1>2", "title"},
        {"*Vertices 3 1\n*Matrix\n4 5\n", "1>2:4 1>3:5", ""},
        {"*Vertices 3 1\n*Matrix\n0 4 0\n0 0 0\n1 0 0\n", "1>2:4 3>1", ""},
        {"*Vertices\n0 \"a\"\n7 \"b\"\n9 \"c\"\n*Links\n0 7 2\n", "a>b:2 c",
         .options.use_titles = true},
        {"a b\n*Network c\n", "*Network>c a>b", ""},
        {"source\ttarget\n*Vertices\t2\n", "*Vertices>2"},
        {"*Links 1\n5 6\n", "5>6", ""},
        {"*Vertices 2\n*States\n1 1\n", "!not a section"},
        {several, "1>2", "!only the first of its 2 networks"},
        {several, "3>1 2", "", .options.network = "2"},
        {several, "3>1 2", "", .options.network = "wet season"},
        {several, "!not the name or the number", .options.network = "3"},
        {"*Vertices many\n", "!\"many\""},
        {"*Vertices 2\n1 a\n2 a\n", "!two vertices have the label \"a\"",
         .options.use_titles = true},
    };
    check_readings("g.net", cases, COUNT_OF(cases));
}

TEST(gml) {
    const reading_case cases[] = {
        {"Creator \"x y\"\ngraph\n[\n directed 1 # note\n node [ id 10 graphics [ id 3 ] ]\n"
         "edge [ source 10 target 2 value 9 weight 2.5 ]\nnode [ id 2 ] node [ id 7 ]\n"
         "edge [ target 10 source 2 value 3 ] ]",
         "2>10:3 10>2:2.5 7", ""},
        {"graph [ node [ label \"A &#38; &#xe9;&quot;\" id 0 ] node [ id 1 label \"]\" ]\n"
         "edge [ source 0 target 1 ] directed 1 ]",
         "A & é\">]", .options.use_titles = true},
        {"graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]", "0>1 1>0",
         "directed 1"},
        {"graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 n 4 ] ]", "0>1:4",
         .options.columns = "source,target,n"},
        {"graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ id 3 source 0 target 1 n 4 ] ]",
         "0>1", "!`columns = \"source,target,n\"`"},
        {"graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 n 4 ] ]", "0>1",
         "weighs by \"m\"", .options.columns = "source,target,m"},
        {"graph [ node [ id 0 ]\nedge [ source 0 target 5 ] ]",
         "!line 2: an edge has the end \"5\""},
        {"graph [ node [ id 0 ]\nnode [ id 0 ] ]",
         "!line 2: the node id \"0\" was declared before"},
        {"graph [ node [ id 0 ]\nedge [ source 0 ] ]", "!no target"},
        {"graph [ node [ id 0 ] edge [ source 0 target 0\nweight \"x\" ] ]",
         "!line 2: the weight \"x\""},
        {"graph [ node [ id 0 ]\n", "!cut off"},
        {"graph [ node [ label \"x ] ]", "!never closed"},
        {"graph [ edge\u00a0[ source 0 ] ]", "!where GML has a key"},
        {"graph [ ] graph [ ]", "!second graph"},
    };
    check_readings("graph", cases, COUNT_OF(cases));
}

#define GRAPH "<graphml><graph edgedefault=\"directed\"><node id=\"a\"/><node id=\"b\"/>\n"
#define END "</graph></graphml>"

TEST(graphml) {
    const reading_case cases[] = {
        {"<?xml version='1.0'?>\n<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>"
         "<key id='d0' for='edge' attr.name='weight'><default>4</default></key>"
         "<key id='d1' for='edge' attr.name='weight'/><key id='d2' for='node' attr.name='weight'/>"
         "<graph edgedefault='directed'>"
         "<edge source='a' target='b&amp;'><data key='d1'> 2 </data></edge>"
         "<node id='a'><data key='d2'>x</data></node><node id='b&amp;'/><node id='c'/><node "
         "id='d'/>"
         "<edge source='c' target='a' directed='false'/>" END,
         "a>b&:2 a>c:4 c>a:4 d"},
        {"<?xml version='1.0' encoding='ISO-8859-2'?><graphml><key id='k' attr.name='name'/>"
         "<graph edgedefault='undirected'><node id='n0'><data key='k'>\xb3</data></node>"
         "<node id='n1'/><edge source='n0' target='n1'/>" END,
         "ł>n1 n1>ł", .options.use_titles = true},
        {"<graphml><key id='d' for='edge' attr.name='capacity'/><graph edgedefault='directed'>"
         "<node id='a'/><node id='b'/><edge source='a' target='b'><data "
         "key='d'>7</data></edge>" END,
         "a>b", "!to weigh by \"capacity\""},
        {"<graphml><graph><node id='a'/><node id='b'/><edge source='a' target='b'/>" END, "a>b",
         "!no edgedefault"},
        {GRAPH "<edge source='a' target='z'/>" END, "!line 2: an edge has the end \"z\""},
        {GRAPH "<edge source='a'/>" END, "!no attribute \"target\""},
        {GRAPH "<hyperedge/>" END, "!hyperedge"},
        {GRAPH, "!cut off"},
        {"<?xml version='1.0'?><gexf/>", "!not GraphML"},
        {"<!DOCTYPE graphml [<!ENTITY x 'xx'>]>" GRAPH END, "!entity \"x\" is not expanded"},
        {"<!DOCTYPE graphml [<!ENTITY x SYSTEM 'other.txt'>]>" GRAPH END, "!not expanded"},
    };
    check_readings("graph", cases, COUNT_OF(cases));
}

TEST(what_is_not_text_is_refused) {
    assert_contains(refusal_of(scratch_path("missing"), NULL), "No such file");
    assert_contains(refusal_of(write_scratch_bytes("zero", "1 2\n\0\1\2\3\4\5", 10), NULL),
                    "line 2: there is a zero byte");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matrix_market),
        cmocka_unit_test(pajek),
        cmocka_unit_test(gml),
        cmocka_unit_test(graphml),
        cmocka_unit_test(what_is_not_text_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
