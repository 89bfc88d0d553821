/* SIF, adjacency lists, METIS, DIMACS and DOT. */
#include "support/reading.h"
#include "support/test.h"

TEST(sif) {
    const reading_case cases[] = {
        {"a\tpd\tb c\td\nb c\tpd\td\nlone\n", "a>b c a>d b c>d lone", ""},
        {"# note\na pd b  c\r\nb pd c\t\r\n", "a>b a>c b>c", ""},
        {"1 pp 2\n", "1>2", "!no direction"},
        {"source\tinteraction\ttarget\na\tpd\tb\n", "a>b", ""},
        {"PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tPUBMED\na\tpd\tb\t7\n", "!more columns"},
        {"a pd b\nb c\n", "!line 2: \"b c\" has a relation but no target"},
        {"a b\nb c\n", "a>b b>c", ""},
    };
    check_readings("g.sif", cases, COUNT_OF(cases));
}

TEST(adjacency_lists) {
    const reading_case cases[] = {
        {"# note\n1 2 3 # more\n2 3\n4\n", "1>2 1>3 2>3 4", ""},
        {"New York\tOslo\tLa Paz\nOslo\n", "New York>La Paz New York>Oslo", ""},
        {"a;b;c\nb;c\n", "a>b a>c b>c", ""},
        {"1: 2, 3\n2 -> 3\n3 [1, 2]\n4:\n", "1>2 1>3 2>3 3>1 3>2 4", ""},
        {"1\t2 3\n2\t3\n", "1>2 1>3 2>3", ""},
        {"1\t2,3\n2\t3\n4\t1\n", "1>2,3 2>3 4>1", "!\"2,3\" is not"},
        {"a 2\nb {'weight': 2, 'x': 'y z'}\nc {}\nd 0\n", "a>b:2 a>c d", ""},
        {"a 1\nb {'n': 3}\n", "a>b", "!to weigh by \"n\""},
        {"a 2\nb {}\n", "!cut off"},
        {"a #b\n", "!may be a name or start a comment"},
    };
    check_readings("g.adjlist", cases, COUNT_OF(cases));
    const reading_case networkx = {"#run.py\n# GMT Mon Jan  1 2024\n# \na b c\n", "a>b a>c", ""};
    check_readings("g.txt", &networkx, 1);
}

TEST(metis) {
    const reading_case cases[] = {
        {"% note\n4 2\n2\n1 4\n% note\n\n2\n", "1>2 2>1 2>4 4>2 3", "undirected"},
        {"3 3\n2 3\n1 3\n1 2\n", "1>2 1>3 2>1 2>3 3>1 3>2"},
        {"3 1 1\n2 7\n1 7\n", "1>2:7 2>1:7 3"},
        {"2 1 111 2\n1 5 6 2 7\n1 5 6 1 7\n", "1>2:7 2>1:7"},
        {"3 2\n2\n3\n\n", "1>2 2>3", "!not every edge is listed both ways"},
        {"3 2\n2\n1 3\n", "!cut off"},
        {"2 1\n2\n1\n1\n", "!line 4: the header declares 2 vertices"},
        {"2 1\n3\n1\n", "!line 2: the vertex \"3\" is out of range"},
        {"2 1 1\n2\n1\n", "!lacks a weight"},
        {"3 2\n1 2\n2 3\n", "1>2 2>3 3>2", ""},
        {"4 2 1\n1 2 1\n2 3 5\n", "1>2 2>3:5 4>2", ""},
    };
    check_readings("g.graph", cases, COUNT_OF(cases));
    const reading_case unnamed[] = {
        {"3 2\n2\n1 3\n2\n", "1>2 2>1 2>3 3>2"},
        {"3 3\n2 3\n1 3\n1 2\n", "1>2 1>3 2>3"},
        {"x\n", "!not the header of a METIS graph", .options.format = DGC_FORMAT_METIS},
    };
    check_readings("g.txt", unnamed, COUNT_OF(unnamed));
}

TEST(dimacs) {
    const reading_case cases[] = {
        {"c it's \"a note\nc\np sp 4 2\nc\na 1 2 7\na 2 3 4\n", "1>2:7 2>3:4 4", ""},
        {"p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", "1>2:5", ""},
        {"p min 2 1\na 1 2 0 9 3\n", "1>2:9", "!capacity"},
        {"p edge 3 2\ne 1 2\ne 2 3\n", "1>2 2>1 2>3 3>2", "undirected"},
        {"p col 2 1\ne 1 2\ne 2 1\n", "1>2:2 2>1:2", "!counts both directions"},
        {"p tw 2 1\n1 2\n", "1>2 2>1"},
        {"p sp 3 3\na 1 2 7\n", "!line 1: 3 edges are declared, but the file has 1"},
        {"p sp 3 1\na 1 4 7\n", "!line 2: the vertex \"4\" is out of range"},
        {"p sp 3 1\na 1 2 7\nq 1\n", "!line 3"},
        {"p cnf 2 1\n1 -2 0\n", "!does not declare a graph"},
        {"p q 3 4\nq r 1 2\n", "p>q:3 q>r"},
    };
    check_readings("g.txt", cases, COUNT_OF(cases));
}

TEST(dot) {
    const reading_case cases[] = {
        {"digraph{a->b->c;d}", "a>b b>c d", ""},
        {"/* x */ // y\n# z\nDiGraph \"a {\"\n{ graph [rankdir=LR]; node [shape=box]\nsize=\"1,2\" "
         "a -> b }",
         "a>b", ""},
        {"digraph {\n graph [x=1]\n a -> b }", "a>b", ""},
        {"digraph { {a b a} -> subgraph s { c; d -> e } [weight=2] }",
         "a>c:2 a>d:2 a>e:2 b>c:2 b>d:2 b>e:2 d>e"},
        {"digraph { a, b -> c:p:n }", "a>c b>c"},
        {"digraph { edge [weight=3] a -> b { edge [weight=\"4\"] b -> c } c -> d [x=y][weight=5e-1]"
         " d -> e }",
         "a>b:3 b>c:4 c>d:0.5 d>e:3", ""},
        {"digraph { \"a \\\"b\\\"\" + \"c\\\nd\" -> <x<b>y</b>> -> -1.5 -> \"node\" }",
         "-1.5>node a \"b\"cd>x<b>y</b> x<b>y</b>>-1.5"},
        {"graph { a -- b }", "a>b b>a", "undirected"},
        {"digraph { a -> b a -> b }", "a>b:2"},
        {"strict digraph { a -> b [weight=2] a -> b b -> c b -> c [weight=3] }", "a>b:2 b>c:3"},
        {"strict graph { a -- b b -- a }", "a>b b>a"},
        {"digraph { 0 [label=\"crab\"] 1 [label=\"\\N\"] 0 -> 1 }", "crab>1",
         .options.use_titles = true},
        {"digraph { a -> b [dir=back] }", "a>b", "!as it is written"},
        {"digraph { a -> b [label=7, fontsize=9] }", "a>b", "!to weigh by \"label\""},
        {"digraph { a -> b [label=7] }", "a>b:7", "", .options.columns = "source,target,label"},
        {"digraph { a -> b\n", "!cut off"},
        {"digraph { a -> \"b }", "!never closed"},
        {"digraph { a -> b /* }", "!never closed"},
        {"digraph {\n a -- b }", "!line 2: \"--\" stands where DOT has -> in a digraph"},
        {"digraph { a\u00a0-> b }", "!no-break space"},
        {"digraph { a-1 -> b }", "!put the name in quotes"},
        {"digraph { a -> b } digraph { }", "!keep one graph to a file"},
        {"digraph { subgraph s { a } b -> subgraph s { } }", "!opened before"},
        {"graph theory {'weight': 2}\n", "graph>theory:2"},
    };
    check_readings("g.txt", cases, COUNT_OF(cases));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sif),   cmocka_unit_test(adjacency_lists),
        cmocka_unit_test(metis), cmocka_unit_test(dimacs),
        cmocka_unit_test(dot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
