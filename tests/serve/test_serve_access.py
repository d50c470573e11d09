"""What the server refuses."""

import json
import sys

import pytest
from page_requests import OWN, PORT, Page

from sepcore.serve.access import MAX_REQUEST


@pytest.fixture(scope="module")
def page():
    return Page()


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": f"example.test:{PORT}"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_another_site_is_refused(page, headers):
    assert page.client.get("/", base_url=OWN, headers=headers).status_code == 403
    assert page.post("/open?name=a", headers=headers).status_code == 403


def test_the_page_may_load_only_its_own_files(page):
    own = f"http://localhost:{PORT}"
    response = page.client.get("/", base_url=own, headers={"Origin": own})
    assert response.status_code == 200
    assert "default-src 'none'; script-src 'self';" in response.headers["Content-Security-Policy"]
    assert page.client.get("/static/app.py", base_url=OWN).status_code == 404


def test_requests_of_another_form_are_refused(page):
    assert page.post("/open?name=a", data=b"#" * (MAX_REQUEST + 1)).status_code == 413
    assert page.post("/answer", data="{}").status_code == 415
    for body in ("[]", "{}", "{", "[" * 100_000):
        assert page.post("/answer", data=body, content_type="application/json").status_code == 400
    for wrong in (
        {"tab": "batch"},
        {"units": None},
        {"cases": {}},
        {"cases": [{"gas.flow": 5}]},
        {"values": {"a.b.c": "5"}},
        {"values": {"operating_case.name": "a"}},
        {"values": {"name": json.loads(r'"\ud800"')}},
    ):
        assert page.send("/answer", **wrong).status_code == 400, wrong


def test_a_request_cannot_name_a_file(page, write, tmp_path):
    own = write("own.toml", 'name = "from the disk"')
    plugin = write("own_plugin.py", "raise SystemExit")
    assert page.open(b"", str(own))["found"]["values"] == {"name": "own"}
    named = {"standards": str(own), "plugins": str(plugin), "method.rules": str(own)}
    assert page.mistakes(values=named).keys() == named.keys()
    assert page.send("/download/report", values={"name": str(tmp_path / "new")}).status_code == 200
    assert sorted(tmp_path.iterdir()) == [own, plugin]
    assert "own_plugin" not in sys.modules
