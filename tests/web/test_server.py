"""Who may use the page, what it refuses, and how the server starts and ends."""

import io
import os
import re
import signal
import socket
import sys
from contextlib import closing
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import pytest
from conftest import ROOT

from l16chem.web import jobs as limits
from l16chem.web.app import create_app
from l16chem.web.jobs import Jobs

SAVED_SYSTEM = ROOT / "tests" / "stored" / "system_format_2.json"


@pytest.fixture
def client(tmp_path):
    (tmp_path / "jobs").mkdir()
    with closing(Jobs(tmp_path / "jobs")) as jobs:
        yield create_app(jobs).test_client()


def finished(client, **fields):
    response = client.post("/list", data=fields)
    while job := re.search(r'data-job="(.*?)"', response.text):
        response = client.post(job[1])
    return response


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://localhost", "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://localhost:8888"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Host": "other.example", "Origin": "http://other.example"}, 400),
    ],
)
def test_only_the_page_itself_is_answered(client, headers, status):
    assert client.post("/compound", data={"compound": "C"}, headers=headers).status_code == status


def test_another_site_may_link_to_the_page_but_not_frame_it(client):
    response = client.get("/", headers={"Sec-Fetch-Site": "cross-site"})
    assert response.status_code == 200
    assert "frame-ancestors 'self'" in response.headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("view", "field", "text"),
    [
        ("list", "phases", "{}"),
        ("list", "phases", "toluene, {} "),
        ("gc", "phase", "{}"),
        ("candidates", "phase", "{}"),
        ("solvents", "solvents", "{}"),
        ("solvents", "from_phase", "{}"),
    ],
)
def test_no_text_is_taken_as_a_path(client, view, field, text):
    valid = dict.fromkeys(("pasted", "compound", "mixture", "candidates"), "CCCCO")
    answer = client.post(f"/{view}", data=valid | {"index": 700, field: text.format(SAVED_SYSTEM)})
    assert (answer.status_code, answer.json["field"]) == (422, field)


@pytest.mark.parametrize(
    ("pasted", "column", "holds"),
    [
        ("CO", "", "structures"),
        ("CCO ethanol\nC1CC broken", "", "structures"),
        ("name,smiles\nphenol,C1CC", "", "structures"),
        ("name,smiles\nphenol,CCO", "name", "names"),
        ("name\tCAS\nphenol\t108-95-2", "", "names"),
        ("1,2-dichloroethane\n1,4-dioxane", "", "names"),
        ("DDT\natrazine\nBBP", "", "names"),
    ],
)
def test_a_list_is_found_to_hold_structures_or_names(client, pasted, column, holds):
    assert f"was read as {holds}" in finished(client, pasted=pasted, column=column).text


def test_a_files_name_does_not_choose_where_it_is_kept(client, tmp_path):
    assert finished(client, file=(io.BytesIO(b"CCO\n"), "../../mine.smi")).status_code == 200
    kept = [path.relative_to(tmp_path) for path in tmp_path.rglob("*.smi")]
    assert [(path.parts[0], path.name) for path in kept] == [("jobs", "list.smi")]


def test_each_limit_is_stated(client):
    large = client.post("/list", data={"file": (io.BytesIO(b"C\n" * 11 * 2**20), "a.smi")})
    assert (large.status_code, large.json["field"]) == (413, "file")
    assert "20 MB" in large.json["error"]
    assert "10,000 records" in finished(client, pasted="CC\n" * 10_001).json["error"]
    assert "200 compounds" in client.post("/gc", data={"mixture": "CC\n" * 201}).json["error"]


def test_an_old_list_is_removed(client, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_JOBS", 1)
    first = re.search(r'src="(.*?)"', finished(client, pasted="CCO").text)[1]
    finished(client, pasted="CCCO")
    assert client.get(first).status_code == 422
    assert len(list((tmp_path / "jobs").iterdir())) == 1


def test_letters_that_are_both_a_smiles_and_a_name_are_pointed_out(client):
    assert (
        "BBP was read as a SMILES"
        in client.post("/gc", data={"mixture": "BBP", "phase": "DB-5"}).text
    )


def test_a_port_in_use_and_a_missing_extra_are_named(cli, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = cli("serve", "--port", port, "--no-browser")
    assert result.exit_code == 1
    assert f"cannot listen on port {port}" in result.stderr
    monkeypatch.setitem(sys.modules, "waitress", None)
    result = cli("serve", "--no-browser")
    assert result.exit_code == 1
    assert "l16chem[web]" in result.stderr


@pytest.mark.skipif(os.name == "nt", reason="it sends a POSIX signal")
def test_ctrl_c_ends_the_server_during_a_job_and_leaves_no_file(start_server, tmp_path):
    def hear_ctrl_c():  # a test run in the background ignores it, and so would its children
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with start_server(env=environment, preexec_fn=hear_ctrl_c) as (process, address):
        body = urlencode({"pasted": "CCCCOc1ccccc1\n" * 10_000}).encode()
        assert b"data-job" in build_opener(ProxyHandler({})).open(f"{address}list", body).read()
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=30) == 0
        assert process.stderr.read() == ""
    assert list(tmp_path.iterdir()) == []
