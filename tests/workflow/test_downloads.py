"""Downloads, against a server on loopback."""

import hashlib
import os
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pooch
import pytest

from scripts.common.downloads import download
from scripts.common.downloads.download import obtain
from scripts.common.downloads.sources import SOURCES, read_sources
from scripts.common.job import JobError

CONTENT = b"the data"
DIGEST = hashlib.sha256(CONTENT).hexdigest()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        if self.path == "/absent":
            return self.send_error(404)
        first = self.server.requests == 1
        if self.path == "/busy" or (self.path == "/busy_once" and first):
            return self.send_error(429)
        if self.path == "/silent" or (self.path == "/silent_once" and first):
            return self.rfile.read(1)  # until the client gives up
        cut = self.path == "/cut" or (self.path == "/cut_once" and first)
        self.send_response(200)
        self.send_header("Content-Length", len(CONTENT))
        self.end_headers()
        self.wfile.write(b"not this" if self.path == "/wrong" else CONTENT[: 3 if cut else None])

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch):
    monkeypatch.delenv("DYNORC_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.requests = 0
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}"
        running.shutdown()


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds of each pause between attempts, which are not really waited."""
    asked = []
    monkeypatch.setattr(pooch.core, "time", SimpleNamespace(sleep=asked.append))
    return asked


def serve_toy_from(project, url):
    del project.environment["DYNORC_DATA"]
    line = (project / SOURCES).read_text(encoding="utf-8").splitlines()[1]
    project.replace(SOURCES, line.split("\t")[2], url)


@pytest.mark.parametrize(
    ("path", "cause"), [("wrong", "wrong hash"), ("cut", "Connection broken"), ("absent", "404")]
)
def test_a_failure_names_its_cause_and_what_to_do(server, path, cause):
    with pytest.raises(JobError, match=f"{cause}.*set DYNORC_DATA"):
        obtain("toy.txt", f"{server}/{path}", DIGEST)


def test_a_busy_server_is_asked_again_after_a_pause(server, waits):
    assert obtain("toy.txt", f"{server}/busy_once", DIGEST) == CONTENT
    assert len(waits) == 1


def test_no_server_is_waited_for_without_end(server, waits, monkeypatch):
    with pytest.raises(JobError, match="429"):
        obtain("toy.txt", f"{server}/busy", DIGEST)
    assert sum(waits) < 10
    monkeypatch.setattr(download, "_SILENCE_SECONDS", 0.05)
    with pytest.raises(JobError, match="timed out"):
        obtain("toy.txt", f"{server}/silent", DIGEST)


def test_a_file_arrives_after_a_stall(server, monkeypatch):
    monkeypatch.setattr(download, "_SILENCE_SECONDS", 0.5)
    assert obtain("toy.txt", f"{server}/silent_once", DIGEST) == CONTENT


def test_the_next_address_is_tried_after_any_failure(server, unreachable_url):
    failing = f"{unreachable_url} {server}/absent {server}/wrong"
    assert obtain("toy.txt", f"{failing} {server}/good", DIGEST) == CONTENT
    with pytest.raises(JobError, match="refused.*next address.*404.*wrong hash"):
        obtain("toy.txt", failing, DIGEST)


def test_a_local_copy_needs_no_network_and_is_checked(tmp_path, monkeypatch, unreachable_url):
    monkeypatch.setenv("DYNORC_DATA", str(tmp_path))
    with pytest.raises(JobError, match="refused.*not in DYNORC_DATA"):
        obtain("toy.txt", unreachable_url, DIGEST)
    (tmp_path / "toy.txt").write_bytes(CONTENT)
    assert obtain("toy.txt", unreachable_url, DIGEST) == CONTENT
    (tmp_path / "toy.txt").write_bytes(b"another")
    with pytest.raises(JobError, match="wrong hash.*Replace it"):
        obtain("toy.txt", unreachable_url, DIGEST)


def test_the_rule_downloads_though_the_first_transfer_is_cut(fresh_toy, server):
    serve_toy_from(fresh_toy, f"{server}/cut_once")
    fresh_toy.snakemake("results/downloads/toy.txt")
    assert (fresh_toy / "results/downloads/toy.txt").read_bytes() == CONTENT


def test_a_cut_download_fails_a_named_target_and_leaves_no_file(fresh_toy, server):
    serve_toy_from(fresh_toy, f"{server}/cut")
    finished = fresh_toy / "results/laptop/logs/finished.log"
    finished.parent.mkdir(parents=True)
    finished.write_bytes(b'Traceback (most recent call last):\n  File "fair_run.py"\nwent on\n')
    os.utime(finished, (2**32, 2**32))  # as if written during the run
    shown = fresh_toy.make("figure_4", status=2)
    assert "Failed: could not download toy.txt" in shown and shown.count("Failed:") == 1
    assert not list(fresh_toy.path.glob("results/downloads/**/toy.txt"))


def test_make_quick_offline_builds_the_rest_and_says_what_it_left_out(fresh_toy, unreachable_url):
    serve_toy_from(fresh_toy, unreachable_url)
    assert "Left out for want of the real data: figure_4" in fresh_toy.make("quick")
    assert [path.name for path in fresh_toy.path.glob("figures/quick/*.png")] == ["figure_1.png"]


def test_make_quick_does_not_take_a_wrong_hash_for_no_network(fresh_toy, server):
    serve_toy_from(fresh_toy, f"{server}/wrong")
    assert "wrong hash" in fresh_toy.make("quick", status=2)


def test_the_table_of_sources_fits_the_real_data(shared):
    for name, source in read_sources().items():
        assert hashlib.sha256((shared / "data" / name).read_bytes()).hexdigest() == source["sha256"]
        assert source["credit"]
