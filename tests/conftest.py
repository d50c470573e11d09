import json
import zlib
from pathlib import Path

import pytest
from click.testing import CliRunner
from duties import PAIRS
from effort import THOROUGH, share_of

from sepcore.cli import main


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    """Keeps a developer's own sepcore.toml out of the tests."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write(tmp_path):
    def write(name, text) -> Path:
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return write


@pytest.fixture
def cli():
    def run(*arguments, status=0):
        outcome = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        assert status in (None, outcome.exit_code), outcome.output
        if status == 2:
            assert outcome.stdout == ""
        return outcome

    return run


@pytest.fixture
def cli_json(cli):
    def run(*arguments, status=0):
        return json.loads(cli(*arguments, "--format", "json", status=status).stdout)

    return run


def pytest_collection_modifyitems(config, items):
    """A quick run gives each test on a method and a type a third of those pairs, in turn.

    The comparisons with a separate calculation, in tests/plugins, always get all.
    """
    if THOROUGH:
        return
    left_out = []
    for item in items:
        given = getattr(getattr(item, "callspec", None), "params", {})
        pair = (given.get("method"), given.get("type"))
        if pair in PAIRS and item.path.parent.name != "plugins":
            turn = zlib.crc32(item.originalname.encode())
            if pair not in share_of(PAIRS, turn, 3):
                left_out.append(item)
    config.hook.pytest_deselected(items=left_out)
    dropped = set(left_out)
    items[:] = [item for item in items if item not in dropped]
