"""Start the dashboard and move about in it, for browser tests and benchmarks."""

import socket
import subprocess
import sys
import tempfile
import time
from http.client import HTTPConnection


class Server:
    """`dogpop serve` in a process of its own, on a free loopback port."""

    def __init__(self, folder, *options):
        self.output = tempfile.TemporaryFile()  # noqa: SIM115
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.command = [sys.executable, "-m", *self.arguments(folder), *options]

    def arguments(self, folder):
        return "dogpop_core", "serve", "--no-browser", f"--port={self.port}", f"--data={folder}"

    def __enter__(self):
        self.process = subprocess.Popen(self.command, stdout=self.output)
        for _ in range(600):
            assert self.process.poll() is None, "the server stopped as it started"
            try:
                connection = HTTPConnection("127.0.0.1", self.port, timeout=5)
                connection.request("GET", "/_stcore/health")
                if connection.getresponse().status == 200:
                    return self
            except OSError:
                pass
            time.sleep(0.1)
        self.process.kill()
        raise TimeoutError("the server never answered")

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def printed(self):
        self.output.seek(0)
        return self.output.read().decode()

    def restart(self):
        self.__exit__()
        self.__enter__()


def settle(page):
    """Wait until the page's script has run to its end."""
    page.wait_for_selector("h1")
    page.wait_for_timeout(200)
    page.wait_for_selector("[data-testid=stApp][data-test-script-state=notRunning]")


def open_list(box):
    """A scroll shuts a list, so wait until its box has stood still for half a second."""
    box.scroll_into_view_if_needed()
    place = None
    while place != (place := box.bounding_box()):
        box.page.wait_for_timeout(500)
    box.click()


def go_to(page, title):
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    page.get_by_role("heading", name=title, level=1).wait_for()
    settle(page)
