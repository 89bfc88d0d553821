"""The package as a guest in a process: threads, signals, forks, imports and memory."""

import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor

from harness import CommandTest, need, write
from spinning import check_spinning

np = need("numpy")
dgc = need("digraphclust")


class Process(CommandTest):
    def script(self, text):
        command = [sys.executable, "-c", "import digraphclust as dgc\n" + textwrap.dedent(text)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=200)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout.strip()

    def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_run(self):
        # The timer's thread can send the signal only if the run has let go of the GIL.
        printed = self.script("""
            import os, signal, threading
            signal.signal(signal.SIGINT, signal.default_int_handler)
            graph = dgc.generate(3, 300, p=0.1).graph
            model = dgc.DigraphClustering(3, method="paper", iterations=10**6)
            threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                model.fit(graph)
            except KeyboardInterrupt:
                print(hasattr(model, "labels_"), model.set_params(iterations=2).fit(graph).n_iter_)
        """)
        self.assertEqual(printed, "False 2")

    def test_threads_share_a_graph_while_numpy_uses_its_own_blas(self):
        graph = dgc.generate(3, 200, p=0.05, meta="cycle").graph
        finished = threading.Event()

        def history(seed):
            model = dgc.DigraphClustering(3, method="paper", iterations=3, random_state=seed)
            return model.fit(graph).history_

        def multiply():
            while not finished.wait(0.001):
                self.assertEqual((np.ones((200, 200)) @ np.ones((200, 200))).min(), 200)

        with ThreadPoolExecutor(4) as pool:
            background = pool.submit(multiply)
            try:
                together = list(pool.map(history, range(6)))
            finally:
                finished.set()
            background.result()
        self.assertEqual(together, list(map(history, range(6))))

    def test_a_forked_child_can_use_threads_after_its_parent(self):
        printed = self.script("""
            import multiprocessing
            def edges():
                return dgc.generate(2, 20000, edges=300000, n_jobs=2).graph.n_edges
            before = edges()
            with multiprocessing.get_context("fork").Pool(1) as pool:
                print(before == pool.apply_async(edges).get(60) == edges())
        """)
        self.assertEqual(printed, "True")

    def test_workers_of_every_kind_fit_after_a_threaded_fit(self):
        need("joblib")
        write(
            "workers.py",
            textwrap.dedent("""
            import concurrent.futures, multiprocessing
            import digraphclust as dgc, joblib
            def fit(seed):
                # The tight tolerance brings in the threads of the BLAS too.
                graph = dgc.generate(2, 8000, edges=200000, meta="path", eta=1, n_jobs=2).graph
                model = dgc.DigraphClustering(2, method="clsz", tol=1e-6, n_jobs=2)
                return model.set_params(random_state=seed).fit(graph).delta_
            if __name__ == "__main__":
                expected = [fit(0), fit(1)]
                with concurrent.futures.ThreadPoolExecutor(1) as idle:
                    assert idle.submit(fit, 0).result() == expected[0]
                    for start in multiprocessing.get_all_start_methods():
                        with multiprocessing.get_context(start).Pool(2, maxtasksperchild=1) as pool:
                            assert pool.map_async(fit, [0, 1]).get(100) == expected
                    for backend in ["multiprocessing", "loky", "threading"]:
                        run = joblib.Parallel(2, backend=backend, timeout=100)
                        assert run(map(joblib.delayed(fit), [0, 1])) == expected
                assert fit(0) == expected[0]
            """),
        )
        done = subprocess.run([sys.executable, "workers.py"], capture_output=True, timeout=400)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_idle_threads_spin_briefly_and_the_environment_stays_as_it_was(self):
        script = "import os; old = dict(os.environ); import digraphclust; assert os.environ == old"
        check_spinning(self, sys.executable, "-c", script)

    def test_only_numpy_is_imported(self):
        printed = self.script("""
            import sys
            dgc.DigraphClustering(2).fit([[0, 1], [0, 0]])
            print({"scipy", "sklearn", "pandas", "networkx", "igraph"} & set(sys.modules))
        """)
        self.assertEqual(printed, "set()")

    def test_calls_leave_no_objects_behind(self):
        printed = self.script("""
            import gc, sys
            def work():
                planted = dgc.generate(2, 8, p=0.9, meta="path", eta=1)
                graph = dgc.Graph.from_edges(*(a + 1000 for a in planted.graph.edges()))
                model = dgc.DigraphClustering(2, method="clsz", callback=id, keep_embedding=True)
                model.fit(graph).result_.report("dot", names=graph.vertices, truth=planted.labels)
            def blocks():
                for _ in range(200):
                    work()
                gc.collect()
                sys._clear_type_cache()
                return sys.getallocatedblocks()
            first = blocks()
            print(blocks() - first)
        """)
        self.assertLess(int(printed), 20)
