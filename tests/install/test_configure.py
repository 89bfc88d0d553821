"""Libraries that would link and then give wrong answers are refused when configuring."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from harness import ROOT, CommandTest, write

# A LAPACK that reads its sizes as 64-bit integers, and stops on a bad one as the reference does.
WIDE_LAPACK = """
#include <stdint.h>
#include <stdlib.h>
void zheevd_(char *job, char *triangle, int64_t *n, void *matrix, void *stride, double *values) {
    if (*n != 2) exit(0);
    values[1] = 3;
}
"""


def pkg_config(*arguments):
    return subprocess.check_output(["pkg-config", *arguments], text=True).strip()


class Configure(CommandTest):
    def refusal(self, package, cflags, libs):
        """What Meson says when the package of this name has these flags."""
        if not shutil.which("meson") or sys.platform != "linux":
            self.skipTest("this needs Meson on Linux")
        write(
            f"{package}.pc",
            f"Name: x\nDescription: x\nVersion: 4\nCflags: {cflags}\nLibs: {libs}\n",
        )
        folders = os.pathsep.join([str(Path.cwd()), os.environ.get("PKG_CONFIG_PATH", "")])
        done = subprocess.run(
            ["meson", "setup", "build", ROOT],
            env=os.environ | {"PKG_CONFIG_PATH": folders},
            capture_output=True,
            text=True,
        )
        self.assertEqual(done.returncode, 1, done.stdout)
        return done.stdout

    def test_an_ilp64_arpack_is_refused(self):
        write("arpack.h", "#include <stdint.h>\n#define a_int int64_t\n")
        said = self.refusal("arpack", f"-I{Path.cwd()}", pkg_config("--libs", "arpack"))
        self.assertRegex(said, "ERROR.*ARPACK.*ILP64")

    def test_an_ilp64_blas_is_refused(self):
        write("wide.c", WIDE_LAPACK)
        subprocess.run(["cc", "-shared", "-fPIC", "wide.c", "-o", "libwide.so"], check=True)
        here = Path.cwd()
        said = self.refusal("openblas", "", f"-L{here} -Wl,-rpath,{here} -lwide")
        self.assertRegex(said, "ERROR.*BLAS openblas.*32-bit integers")
