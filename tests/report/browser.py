"""Opens a local page in headless Chromium, cut off from the network."""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

FLAGS = [
    "--headless",
    "--no-sandbox",  # containers lack what it needs, and the pages are our own
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--window-size=1130,900",
]


def chromium(page, *flags):
    program = shutil.which("chromium")
    if not program:
        raise unittest.SkipTest("chromium is not installed")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        buses = {f"DBUS_{bus}_BUS_ADDRESS": "disabled:" for bus in ["SESSION", "SYSTEM"]}
        return subprocess.run(
            [program, *FLAGS, f"--user-data-dir={home}", *flags, Path(page).resolve().as_uri()],
            env={**os.environ, **buses, "HOME": home},
            capture_output=True,
            encoding="utf-8",
            timeout=120,
            check=True,
        ).stdout


def evaluate(page, body):
    """What a function with this body returns when it runs at the end of the page."""
    probe = f"""<script>
        let answer;
        try {{ answer = (() => {{ {body} }})(); }} catch (error) {{ answer = String(error); }}
        document.body.replaceChildren(JSON.stringify(answer));
        </script></body>"""
    copy = Path(page).with_suffix(".probed.html")
    copy.write_text(Path(page).read_text("utf-8").replace("</body>", probe), "utf-8")
    shown = re.search(r"<body>(.*)</body>", chromium(copy, "--dump-dom"), re.DOTALL)[1]
    return json.loads(html.unescape(shown))
