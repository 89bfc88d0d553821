#include "support/reading.h"
#include "support/test.h"

#define ABC "a>b:2 b>c:0.5"

TEST(lists_as_snap_and_konect_ship_them) {
    const reading_case cases[] = {
        {"# Directed graph\r\n# Nodes: 3 Edges: 2\r\n# "
         "FromNodeId\tToNodeId\r\n30\t7\r\n7\t1412\r\n",
         "7>1412 30>7", ""},
        {"# Nodes: 3 Edges: 5\n1 2\n", "1>2", "declare 5 edges, but it lists 1"},
        {"1 2\n1 2\n3 3\n2 4 0\n2 1 1", "1>2:2 2>1 3 4"},
        {"  1   2 \n\n2\t3\n3 \t 4\r4 5", "1>2 2>3 3>4 4>5", ""},
        {"1 2 # the first\n2 3\n", "1>2 2>3", ""},
        {"% asym positive\n% 2 3 3\n1 2\t5\t1100\n2 3\t1\t1200\n", "1>2:5 2>3",
         "later ones are ignored"},
        {"% sym unweighted\n1 2\n2 2\n", "1>2 2>1", "undirected"},
        {"% bip unweighted\n% 2 1 2\n1 1\n1 2 3\n", "L1>R1 L1>R2:3", "bipartite"},
        {"% bip unweighted\n1 2\n", "1>2", .options.text.skip = 1},
        {"1 -> 2\n2 -> 3\n", "1>2 2>3"},
        {"1 2 3\n2 3\n", "1>2:3 2>3", "1 of the 2 rows have no weight"},
    };
    check_readings("g.txt", cases, COUNT_OF(cases));
}

TEST(tables_as_programs_write_them) {
    const reading_case cases[] = {
        {"a b {'weight': 2}\nb c {'note': \"it's, 'weight': 9\", 'weight': 0.5}\n", ABC, ""},
        {"a,b,{'x': {'weight': 7}, 'weight': np.float64(2.0)}\nb,c,{'weight': 0.5}\n", ABC},
        {"a b {}\nb c {}\n", "a>b b>c", ""},
        {"a b {'n': 2}\nb c {'n': 0.5}\n", ABC, .options.columns = "1,2,n"},
        {"Source,Target,Type,Id,Label,Weight\na,b,Directed,0,,2\nb,c,Undirected,1,,0.5\n",
         ABC " c>b:0.5"},
        {"Source,Target,Weight\na,b,\n", "a>b"},
        {",source,target,weight\n0,a,b,2\n1,b,c,0.5\n", ABC, ""},
        {",0,1,2\n0,a,b,2\n1,b,c,0.5\n", ABC},
        {",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5>6 6>7 7>8"},
        {"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",\"a\",\"b\",2\n\"2\",\"b\",\"c\",0.5\n", ABC},
        {"\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 2\n\"2\" \"b\" \"c\" 0.5\n", ABC},
        {"\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 6 7\n", "5>6 6>7"},
        {"\"a \\\"x\\\"\" \"b\"\n", "a \"x\">b"},
        {"\xef\xbb\xbfsep=;\r\nFrom;To;Weight;;\r\na;b;2;;\r\n;;;;\r\nb;c;0,5;;\r\n", ABC, ""},
        {"Flows from A to B, 2024\n\nsource,target,weight\na,b,2\nb,c,\"0,5\"\n", ABC, "title"},
        {"Food web,,\nExported today,,\n,,\na,b,2\nb,c,0.5\n", ABC, "title"},
        {"Food web\n1 2 3\n2 3 1\n", "1>2:3 2>3", "title"},
        {"Exported from the lab, May 2024\nfrom,to\na,b\n", "a>b", "title"},
        {"a,b\nfrom,to\nb,c\n", "a>b b>c from>to", "`text.skip`"},
        {"\"x\" \"y\"\n\"1\" 5 6\n\"2\" 6 7\n", "5>6 6>7"},
        {"My small food web\n1 2\n2 3\n", "1>2 2>3", "title"},
        {",a,b,2\n,b,c,0.5\n", ABC},
        {"a, b, 2\nb, c, 0.5\n", ABC, ""},
        {"a,\tb,\t2\nb,\tc,\t0.5\n", ABC},
        {"a|b|2\nb|c|0.5\n", ABC},
        {"a b 2\nb c 0,5\n", ABC},
        {"a;b;2\nb;c;0,5\n", ABC},
        {"# target source weight\nb a 2\nc b 0.5\n", ABC, "as the comment"},
        {"from,to\na,b\nfrom,to\nb,c\n", "a>b b>c", "stands here again"},
        {"from,to,note\na,b,\"two\nlines\"\nb,c,x\n", "a>b b>c", ""},
    };
    check_readings("g.csv", cases, COUNT_OF(cases));
}

TEST(a_header_is_recognised_and_never_assumed) {
    const reading_case cases[] = {
        {"WEIGHT (kg),Target Node,source_id\n2,b,a\n0.5,c,b\n", ABC, ""},
        {"FromNodeId,ToNodeId,weight_kg\na,b,2\n", "a>b:2", ""},
        {"loser\twinner\nb\ta\n", "a>b", ""},
        {"a,b\nb,c\n", "a>b b>c", ""},
        {"a,b\n1,2\n", "1>2 a>b", "`text.header = DGC_HEADER_YES`"},
        {"a,b\n1,2\n", "1>2", "", .options.text.header = DGC_HEADER_YES},
        {"from,to\na,b\n", "a>b from>to", .options.text.header = DGC_HEADER_NO},
        {"from to\nto be\n", "from>to to>be", "`text.header = DGC_HEADER_YES`"},
        {"source,target\nsource,a\n", "source>a", ""},
        {"a b\nfrom to\n", "a>b from>to"},
        {"source target 3\n", "source>target:3"},
        {"start,end\na,b\n", "a>b start>end"},
        {"node_1,node_2\n0,1\n", "0>1"},
        {"node1,node2\nnode2,node3\n", "node1>node2 node2>node3"},
        {"x,y,weight\na,b,2\nb,c,0.5\n", ABC},
        {"x,y,z\na,b,2\n", "!pass `text.header = DGC_HEADER_YES`"},
        {"x,y,z\na,b,2\n", "a>b:2", .options.text.header = DGC_HEADER_YES},
        {"source,target,year\na,b,1999\n", "a>b", "`columns = \"1,2,3\"`"},
        {"Notes\nz,x,y\n2,a,b\n0.5,b,c\n", ABC, .options.columns = "x,Y,z"},
        {"2 b a\n0.5 c b\n", ABC, .options.columns = "3,2,1"},
        {"a b 7\n", "a>b", .options.columns = "1,2"},
        {"x,y\na,b\n", "!names \"x\"", .options.columns = "x,y,w"},
        {"source,target,source\na,b,c\n", "!two columns are called"},
    };
    check_readings("g.csv", cases, COUNT_OF(cases));
}

TEST(names_are_text_of_any_kind) {
    const reading_case cases[] = {
        {"C# F#\n-1 C#\n", "-1>C# C#>F#", ""},
        {"01001 1001\n123456789012345678901 -1\n2 10\n",
         "2>10 01001>1001 123456789012345678901>-1"},
        {"999999999999999999 0\n2147483648 2147483647\n",
         "2147483648>2147483647 999999999999999999>0"},
        {"1 2\n2 1.0\n", "1>2 2>1.0", "\"1.0\" is not"},
        {"1 2\n2 3\n3 x\n", "1>2 2>3 3>x", "\"x\" is not"},
        {"2000000000 5\n", "2000000000>5"},
        {"10 9\n9 x\n", "10>9 9>x"},
        {"New York\tLos Angeles\t2\nOslo\tNew York\t1\n", "New York>Los Angeles:2 Oslo>New York"},
        {"Team 1\t5\t2\nTeam 2\t6\t1\n", "Team 1>5:2 Team 2>6"},
        {"New York,Los Angeles\nSan Jose,New York\n", "New York>Los Angeles San Jose>New York"},
        {"Smith, J\tDoe, K\nDoe, K\tRoe, L\n", "Doe, K>Roe, L Smith, J>Doe, K"},
        {"\"Smith, J\",\"say \"\"hi\"\"\"\n", "Smith, J>say \"hi\""},
        {"Poe; M,\"Doe, K\",6\n", "Poe; M>Doe, K:6"},
        {"Food web\n\"Poe; M\";Li\n", "Poe; M>Li"},
        {"Oslo\tTeam 1\n", "Oslo>Team 1"},
        {"a b\t5\n", "a>b:5"},
        {"\"Roe, L\",Poe; M,7\n", "Roe, L>Poe; M:7"},
        {"01;x;\nx;01;\n", "01>x x>01"},
        {"a b\nb c\nc d,e\n", "a>b b>c c>d,e"},
        {"\"Weird Al\" Y\tb\n", "\"Weird Al\" Y>b"},
        {"東京 Αθήνα\n", "東京>Αθήνα", ""},
        {"caf\xe9 \x80uro\n", "café>€uro", "!Windows-1252"},
        {"\xcc\xee x\n", "Мо>x", "", .options.text.encoding = "cp1251"},
        {"café x\ncaf\xe9 y\n", "!line 2: the byte 0xe9"},
        {"caf\xe9 x\ncafé y\n", "!line 2: this looks like UTF-8"},
        {"'=1+1,''@x\n'a,b\n", "'a>b =1+1>'@x"},
        {"'=1\tb\n", "'=1>b"},
        {"# tags\n#a #b\n#b c\n", "#a>#b #b>c", ""},
        {"source,target\n#a,b\nb,c\n", "#a>b b>c"},
        {"#1 2\n2 3\n", "2>3", "`text.comments = \"none\"`"},
        {"#a b\nb c\n", "#a>b b>c", .options.text.comments = "none"},
    };
    check_readings("g.tsv", cases, COUNT_OF(cases));
}

TEST(weights_in_every_spelling) {
    const reading_case cases[] = {
        {"a b 2E+00\nb c .5\n", ABC},
        {"a b +2.\nb c 5e-1\n", ABC},
        {"a\tb\t1,234.5\nb\tc\t2,000\n", "a>b:1234.5 b>c:2000"},
        {"a;b;1.234\nb;c;0,5\n", "a>b:1234 b>c:0.5"},
        {"a;b;1\u00a0234,5\n", "a>b:1234.5"},
        {"a;b;1,234\n", "a>b:1.234"},
        {"a;b;1.234\n", "a>b:1.234", "`text.decimal = ','`"},
        {"a\tb\t1,234\n", "!line 1: the weight \"1,234\" has a comma"},
        {"a\tb\t1,234\n", "a>b:1234", .options.text.decimal = '.'},
        {"a\tb\t1.5\nb\tc\t2,5\n", "!line 2: the weight \"2,5\" does not have"},
        {"a b friend\na b foe\n", "a>b", .options.weights = DGC_WEIGHTS_IGNORE},
        {"b a \u22122\nb c 0.5\n", ABC, .options.negative = DGC_NEGATIVE_FLIP},
    };
    check_readings("g.txt", cases, COUNT_OF(cases));
}

TEST(bad_lines_are_named) {
    const reading_case cases[] = {
        {"", "!is empty"},
        {"# nothing\n\n", "!no edges"},
        {"from,to\n", "!no edges"},
        {"1 2\r\n\r\n3\r\n4 5\r\n", "!line 3: \"3\" has no target"},
        {"7\n1 2\n", "!line 1"},
        {"a,b\nb,c\n,d\n", "!line 3: \",d\" has no source"},
        {"1 2 1\n2 3 heavy\n", "!line 2: the weight \"heavy\" is not a number"},
        {"1 2 heavy\n2 3 1\n3 4 1\n", "!line 1: the weight \"heavy\""},
        {"1 2 nan\n", "!\"nan\" is not a finite"},
        {"1 2 1e999\n", "!not a finite"},
        {"1 2 1e-999\n", "!not a finite"},
        {"1 2 0x10\n", "!not a number"},
        {"1 2 1\n2 3 -4\n", "!line 2: the weight \"-4\" is negative; `negative = "},
        {"from,to,weight\n1,2,1\n2,3,\n", "!line 3: \"2,3,\" has no weight"},
        {"from,to,weight\n1,2,1\n2,3,1,5\n", "!line 3: \"2,3,1,5\" has 4 fields"},
        {"from,to\n1,2,5\n2,3,1\n", "!has 3 fields"},
        {"a,b\n\"c,d\ne,f\n", "!line 2: a quote"},
        {"1 2 \x1b[2J\n", "!\"\\x1b[2J\""},
        {"{\"nodes\": []}", "!JSON"},
    };
    check_readings("g.txt", cases, COUNT_OF(cases));
}

TEST(dense_matrices_with_and_without_names) {
    const reading_case cases[] = {
        {"0 2 0 0\n0 0 1 0\n0 0 0 0\n0 0 0 0\n", "0>1:2 1>2 3", "`format = DGC_FORMAT_EDGES`"},
        {",a,b,c\na,NA,2,0\nb,0,NA,0.5\nc,0,0,NA\n", ABC},
        {"0 1 1\n1 2 1\n2 0 1\n", "0>1 1>2 2>0"},
        {"0 1\n1 0\n", "0>1 1>0"},
        {"0 1 1\n0 0 1\n0 0 0\n", "0>1 0>2 1>2", .options.format = DGC_FORMAT_DENSE},
        {",a,b,c\na,0,2,0\nb,0,0,0.5\nc,0,0,0\n", ABC, ""},
        {",a,b\na,0,1\nb,0,0\n", "a>b"},
        {"prey;c;a;b\nb;0,5;;\na;;;2\nc;;;\n", ABC},
        {"\"a\" \"b\" \"c\"\n\"a\" 0 2 0\n\"b\" 0 0 0.5\n\"c\" 0 0 0\n", ABC},
        {"a,b,c\n0,2,0\n0,0,0.5\n0,0,0\n", ABC},
        {"b,0,0,0.5\na,2,0,0\nc,0,0,0\n", ABC},
        {",Sea.grass,X2,c\nsea grass,0,1,0\n2,0,0,0\nc,0,0,0\n", "sea grass>2 c"},
        {",a,b,c,note\na,0,2,0,x\nb,0,0,1,y\nc,0,0,0,z\n", "!line 2: the weight \"x\""},
        {",V1,V2,V3\na,0,2,0\nb,0,0,0.5\nc,0,0,0\n", ABC},
        {",0,1,2\n0,0,2,0\n1,0,0,1\n2,0,0,0\n", "0>1:2 1>2"},
        {"0,1,2,3\n0,2,0,0\n0,0,1,0\n0,0,0,0\n0,0,0,0\n", "0>1:2 1>2 3"},
        {"1 2 5 100\n2 3 1 101\n3 4 1 102\n4 1 2 103\n",
         "!`format = DGC_FORMAT_EDGES` or `format = DGC_FORMAT_DENSE`"},
        {"1 2 5 100\n2 3 1 101\n", "1>2:5 2>3"},
        {"0 1 0 0 0\n0 0 1 0 0\n0 0 0 1 0\n1 0 0 0 1\n", "!make it square"},
        {",a,b,c\na,0,2,0\nb,0,0,1\n", "a>b:2 b>c", "!ends after 2 rows"},
        {",a,b,c\nx,0,2,0\ny,0,0,1\nz,0,0,0\n", "x>b:2 y>c a z", "!no column is called \"x\""},
        {",a,b,c\na,0,2,0\nb,0,0\nc,0,0,0\n", "!line 3"},
        {",a,b,c\na,0,2,0\nb,0,0,x\nc,0,0,0\n", "!line 3: the weight \"x\""},
        {"0 2 0 0\n0 0 0 x\n0 0 0 0\n1 0 0 0\n", "!line 2: the weight \"x\""},
    };
    check_readings("m.csv", cases, COUNT_OF(cases));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_as_snap_and_konect_ship_them),
        cmocka_unit_test(tables_as_programs_write_them),
        cmocka_unit_test(a_header_is_recognised_and_never_assumed),
        cmocka_unit_test(names_are_text_of_any_kind),
        cmocka_unit_test(weights_in_every_spelling),
        cmocka_unit_test(bad_lines_are_named),
        cmocka_unit_test(dense_matrices_with_and_without_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
