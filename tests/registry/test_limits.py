"""The size and depth that a registry may have. The figures are those of docs/standards.md."""

import pytest

import sepcore
from sepcore.registry import limits


def standard(id, body=""):
    return f'[standard]\nid = "{id}"\ntitle = "T"\nedition = 1\n{body}'


def refusal(*standards):
    with pytest.raises(sepcore.InputError) as caught:
        sepcore.load_registry(standards)
    [problem] = caught.value.problems
    return problem


def chain(count):
    parents = ["beer", *(f"m{n}" for n in range(count - 1))]
    rows = (f'[[method]]\nname = "m{n}"\nextends = "{p}"\n' for n, p in enumerate(parents))
    return standard("acme", "".join(rows))


def test_a_chain_of_extends(write):
    assert "m31" in sepcore.load_registry(write("ok.toml", chain(32))).ids("method")
    for count in (33, 500):
        problem = refusal(path := write("long.toml", chain(count)))
        assert problem.file == str(path)
        assert "limit of 32 methods. Extend one" in problem.message


def test_folders_inside_each_other(write, tmp_path):
    write("ok/" + "d/" * 32 + "a.toml", standard("acme"))
    assert "acme" in sepcore.load_registry(tmp_path / "ok").ids("standard")
    deep = write("deep/" + "d/" * 33 + "a.toml", standard("acme"))
    problem = refusal(tmp_path / "deep")
    assert problem.file == str(deep.parent)
    assert "limit of 32 folders" in problem.message


@pytest.mark.thorough
def test_the_number_of_files(write, tmp_path):
    for n in range(2_000 - len(sepcore.load_registry().ids("standard"))):
        write(f"many/{n}.toml", standard(f"s{n}"))
    assert len(sepcore.load_registry(tmp_path / "many").ids("standard")) == 2_000
    problem = refusal(tmp_path / "many", last := write("last.toml", standard("last")))
    assert problem.file == str(last)
    assert "limit of 2,000 standards files" in problem.message


def test_entries_are_counted_before_they_are_validated(write):
    problem = refusal(write("big.toml", standard("acme", "[[rule]]\n" * 20_001)))
    assert "limit of 20,000 entries" in problem.message


@pytest.mark.thorough
def test_the_size_of_all_files(write):
    paths = [write(f"{n}.toml", standard(f"s{n}", "#" * 4_900_000)) for n in range(12)]
    problem = refusal(*paths)
    assert problem.file == str(paths[10])
    assert "limit of 50 MB" in problem.message


def test_a_folder_full_of_other_files(write, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_NAMES", 50)
    for n in range(51):
        write(f"disk/{n}.txt", "")
    assert "over 50 files and folders" in refusal(tmp_path / "disk").message


def test_links_cannot_loop(write, tmp_path, cli):
    folder = write("ours/a.toml", standard("acme")).parent
    try:
        (folder / "again").symlink_to(folder, target_is_directory=True)
    except OSError:
        pytest.skip("This user cannot make links.")
    assert "acme" in sepcore.load_registry(folder).ids("standard")
    (loop := folder / "loop.toml").symlink_to(loop)
    assert refusal(folder).file == str(loop)
    (loop := folder / "loop.py").symlink_to(loop)
    assert "cannot be read" in cli("plugins", "--plugin", loop, status=2).stderr
