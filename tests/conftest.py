import json
from pathlib import Path

import pytest
from click.testing import CliRunner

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
