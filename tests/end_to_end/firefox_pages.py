"""Opens exported pages in Debian's Firefox, which Playwright cannot drive."""

import os
import queue
import shutil
import signal
import subprocess
import tempfile
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from drivers import ROOT, environment_of

# Added to each page. It sends what the page shows, and goes on to the next one.
REPORTER = b"""<script type="module">
while (!document.body.dataset.status) await new Promise((done) => setTimeout(done, 20));
const body = `${document.body.dataset.status}\\n${document.body.innerText}`;
await fetch(location, { method: "POST", body });
location = Number(location.pathname.slice(1)) + 1;
</script>"""


def server_of(pages: list[Path], reports: "queue.Queue[str]") -> ThreadingHTTPServer:
    by_path = {f"/{number}": page for number, page in enumerate(pages)}

    class Handler(BaseHTTPRequestHandler):
        def answer(self, body: bytes) -> None:
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(body)

        def do_GET(self) -> None:
            self.answer(by_path[self.path].read_bytes() + REPORTER if self.path in by_path else b"")

        def do_POST(self) -> None:
            reports.put(self.rfile.read(int(self.headers["Content-Length"])).decode())
            self.answer(b"")

    return ThreadingHTTPServer(("127.0.0.1", 0), Handler)


def open_in_firefox(pages: list[Path]) -> list[tuple[int, str]]:
    """The status and the text of each."""
    reports: "queue.Queue[str]" = queue.Queue()
    with server_of(pages, reports) as server, \
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        shutil.copy(ROOT / "backends/web/firefox_preferences.txt", Path(profile) / "user.js")
        command = ["xvfb-run", "-a", "firefox-esr", "--no-remote", "--profile", profile,
                   f"http://127.0.0.1:{server.server_port}/0"]
        with subprocess.Popen(command, env=environment_of("llvmpipe"),
                              start_new_session=True) as browser:
            try:
                texts = [reports.get(timeout=120) for _ in pages]
            finally:
                os.killpg(browser.pid, signal.SIGTERM)
                server.shutdown()
    return [(int(text.partition("\n")[0]), text.partition("\n")[2]) for text in texts]
