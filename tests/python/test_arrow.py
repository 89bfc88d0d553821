"""Tables from PyArrow, Polars and DuckDB, and their files."""

import decimal
from unittest import mock

from graphs import GraphTest
from harness import need

dgc = need("digraphclust")
pa = need("pyarrow")

COLUMNS = {"syn_count": [5, 1, 2, 7], "post_id": [2, 3, 3, 4], "pre_id": [1, 1, 2, 2]}
WEB = "1>2:5 1>3 2>3:2 2>4:7"


class Arrow(GraphTest):
    def test_every_type_of_column(self):
        table = pa.table(COLUMNS)
        texts = table.cast(pa.schema({name: pa.string() for name in COLUMNS}))
        kinds = [pa.int8(), pa.uint16(), pa.int32(), pa.uint64(), pa.float16(), pa.float32()]
        kinds += [pa.float64(), pa.decimal128(30, 0), pa.decimal256(40, 2), pa.decimal64(9, 1)]
        kinds += [pa.string(), pa.large_string(), pa.string_view(), pa.binary()]
        for kind in [*kinds, pa.dictionary(pa.int8(), pa.string())]:
            with self.subTest(kind):
                graph = self.check(texts.cast(pa.schema(dict.fromkeys(COLUMNS, kind))), WEB)
                self.assertEqual(graph.vertices.tolist(), [1, 2, 3, 4])

    def test_slices_batches_and_options(self):
        table = pa.table(COLUMNS)
        self.check(table.slice(1, 2), "1>3 2>3:2")
        self.check(pa.concat_tables([table.slice(0, 0), table[:1], table[1:]]).to_reader(), WEB)
        self.check(table, "2>1 3>1 3>2 4>2", columns=["post_id", "pre_id"])
        late = pa.table({"from": [1, 2], "to": [2, 3], "syn_count": [None, 7]})
        self.check(late.to_reader(1), "1>2 2>3:7", "1 of the 2 rows have no weight")
        amounts = [decimal.Decimal(text) for text in ("-2.50", "0", "1", "1")]
        signed = table.set_column(0, "amount", [amounts])
        self.check(signed, "2>1:2.5 2>3 2>4", negative="flip")
        self.check(signed, "1>2 2>3 2>4", weights="ignore")
        self.check(pa.table({"from": [1], "to": [2], "Type": ["Undirected"]}), "1>2 2>1")
        self.check(pa.table({"from": [1, 2], "to": ["2", "NA"]}), "1>2", "missing value")

    def test_polars_and_duckdb(self):
        pl, duckdb = need("polars"), need("duckdb")
        frame = pl.DataFrame(COLUMNS)
        self.check(frame, WEB)
        names = pl.DataFrame({"from": ["a-name-of-many-bytes", "b"], "to": ["b", "c"]})
        for kind in (pl.String, pl.Categorical):
            self.check(names.cast(kind), "a-name-of-many-bytes>b b>c")
        query = "SELECT pre_id, post_id, sum(syn_count) AS total_count FROM frame GROUP BY ALL"
        self.check(duckdb.sql(query), WEB)

    def test_the_labels_are_those_of_the_file(self):
        graph = dgc.generate(3, 40, p=0.2, meta="cycle").graph
        sources, targets, _ = graph.edges()
        table = pa.table({"to": [f"v{v}" for v in targets], "from": [f"v{u}" for u in sources]})
        need("pyarrow.csv").write_csv(table, "g.csv")
        fits = [
            dgc.DigraphClustering(3, method="paper", iterations=1).fit(data).result_.to_dict()
            for data in (table, "g.csv")
        ]
        self.assertEqual(*fits)

    def test_bad_tables_are_refused(self):
        def failing():
            yield pa.record_batch(COLUMNS)
            raise KeyError("the source broke")

        for table, message in [
            (pa.table({"from": [1, None], "to": [2, 3]}), "row 1 lacks its source"),
            (pa.table({"from": [1, 2], "to": [2, 3], "weight": [1, None]}), "lacks its weight"),
            (pa.table({"from": [2.0**53], "to": [1]}), "float too large"),
            (pa.table({"batch": [1], "kiln": ["n"], "shop": ["m"]}), "`columns`"),
            (pa.table({"from": [[1]], "to": [2]}), "Arrow type"),
            (pa.chunked_array([[1, 2]]), "needs a column"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(ValueError, message):
                dgc.Graph(table)
        with self.assertRaisesRegex(OSError, "the source broke"):
            dgc.Graph(pa.RecordBatchReader.from_batches(pa.table(COLUMNS).schema, failing()))

    def test_parquet_and_feather(self):
        table = pa.table(COLUMNS)
        need("pyarrow.parquet").write_table(table, "g.parquet")
        need("pyarrow.parquet").write_to_dataset(table, "parts", ["pre_id"])
        with pa.ipc.new_file("g.feather", table.schema) as file:
            file.write(table)
        with pa.ipc.new_stream("g.arrows", table.schema) as file:
            file.write(table)
        for path in ("g.parquet", "parts", "g.feather", "g.arrows"):
            with self.subTest(path):
                self.check(path, WEB)
        self.assertRegex(self.call("info g.parquet", status=1).stderr, "Parquet .* convert it")
        self.assertRegex(self.call("info g.feather", status=1).stderr, "Feather .* convert it")
        absent = mock.patch.dict("sys.modules", pyarrow=None)
        with absent, self.assertRaisesRegex(ValueError, "with PyArrow installed"):
            dgc.Graph("g.parquet")
