"""How idle threads wait, as GCC's OpenMP itself reports it."""

import os
import re
import subprocess

# What the user sets, and the turns that an idle thread then spins.
CASES = [
    ({}, 500),
    ({"OMP_WAIT_POLICY": "passive"}, 0),
    ({"OMP_WAIT_POLICY": "active"}, 30_000_000_000),
    ({"GOMP_SPINCOUNT": "7"}, 7),
]
UNSET = {"OMP_WAIT_POLICY", "GOMP_SPINCOUNT", "KMP_BLOCKTIME"}


def check_spinning(test, *argv):
    inherited = {name: value for name, value in os.environ.items() if name not in UNSET}
    for variables, turns in CASES:
        environment = inherited | variables | {"OMP_DISPLAY_ENV": "verbose"}
        done = subprocess.run(argv, env=environment, capture_output=True, text=True, check=True)
        if "KMP_BLOCKTIME" in done.stderr:
            test.skipTest("this is not GCC's OpenMP")
        test.assertEqual(re.findall(r"GOMP_SPINCOUNT = '(\d+)'", done.stderr), [str(turns)])
