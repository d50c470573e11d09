"""Measures sepcore against its targets and against NeqSim, and prints Markdown."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import sepcore

HERE = Path(__file__).parent
EXAMPLES = HERE.parent / "examples"
KALINOVAC, PRODUCTION = EXAMPLES / "kalinovac.toml", EXAMPLES / "production.toml"
COMMAND = str(Path(sys.executable).with_name("sepcore"))
CASES, BATCH_ROWS = 100_000, 20_000
LEAST_RATES = {
    "vertical": {
        "arnold-stewart": 38.5,
        "beer": 24.5,
        "gpsa": 27.5,
        "gpsa-shortcut": 41.5,
        "svrcek-monnery": 47.5,
    },
    "horizontal": {"arnold-stewart": 27.5, "beer": 6.5, "gpsa": 30.5, "svrcek-monnery": 12},
    "vertical-3p": {"arnold-stewart": 36.5, "beer": 26, "gpsa": 30.5, "svrcek-monnery": 35},
    "vertical-baffle": {"beer": 22.5, "svrcek-monnery": 28.5},
    "horizontal-3p": {"arnold-stewart": 29.5, "beer": 4, "gpsa": 22.5, "svrcek-monnery": 7},
    "horizontal-boot": {"beer": 4, "svrcek-monnery": 8.5},
    "horizontal-weir": {"beer": 7, "svrcek-monnery": 6},
    "horizontal-bucket": {"beer": 8, "svrcek-monnery": 6.5},
}
"""The targets for `size_many`, as multiples of NeqSim's rate, by vessel type and method."""
NOT_PLANT = ("baffle", "bucket")

Columns = dict[str, np.ndarray]


def fastest(*works: Callable[[], object], repeats: int = 3) -> list[float]:
    """The shortest time of each work in seconds. They take turns, so that a load slows all."""
    times = np.empty((repeats, len(works)))
    for repeat, at in np.ndindex(times.shape):
        start = time.perf_counter()
        works[at]()
        times[repeat, at] = time.perf_counter() - start
    return times.min(axis=0).tolist()


def process(*command: object) -> None:
    """Runs a command to its end. Status 1 is for a vessel that fails, and is no fault."""
    done = subprocess.run(list(map(str, command)), capture_output=True, input=b"", check=False)
    if done.returncode not in (0, 1):
        raise SystemExit(f"{command} exited with {done.returncode}: {done.stderr.decode()}")


def duties(count: int) -> Columns:
    """Log-uniform duties in SI. Gas density, Z and viscosity are computed for each."""
    generator = np.random.default_rng(0)
    ranges = {
        "conditions.pressure": (5e5, 80e5),
        "gas.flow": (0.02, 2.0),
        "liquid.flow": (5e-4, 0.03),
        "heavy_liquid.flow": (1e-4, 0.005),
    }
    return {key: np.exp(generator.uniform(*np.log(ends), count)) for key, ends in ranges.items()}


def table(path: Path, columns: Columns) -> Path:
    """Writes columns in SI as a CSV file."""
    units = {"pressure": " [Paa]", "flow": " [m3/s]"}
    header = ",".join(key + units.get(key.rpartition(".")[2], "") for key in columns)
    numbers = np.column_stack(list(columns.values()))
    np.savetxt(path, numbers, "%.6g", ",", header=header, comments="")
    return path


def mark(met: bool) -> str:
    """What follows a figure."""
    return "" if met else " (missed)"


def show_ratio(work: str, seconds: float, against: float, most: float) -> None:
    """Prints a row for a time that should be at most `most` times another."""
    measured = f"{seconds:.2f} s, {seconds / against:.1f} times{mark(seconds <= most * against)}"
    print(f"| {work} | {measured} | {most:g} times |", flush=True)


def show_time(work: str, seconds: float, most: float) -> None:
    """Prints a row for a time that should be at most `most` seconds."""
    print(f"| {work} | {seconds:.2f} s{mark(seconds <= most)} | {most:g} s |", flush=True)


def batches(folder: Path) -> None:
    """Whole runs of `sepcore batch`: with company rules, and with a composition in each row."""
    columns, generator = duties(BATCH_ROWS), np.random.default_rng(1)
    plain = table(folder / "plain.csv", columns)

    def batch(path: Path, type: str, *options: object) -> Callable[[], None]:
        base = ("--base", PRODUCTION, "--set", f"vessel.type={type}", "-o", folder / "out.csv")
        return partial(process, COMMAND, "batch", path, *base, *options)

    company = ("--standards", EXAMPLES / "exampleco" / "exampleco.toml")
    rules = (*company, "--set", "method.rules=exampleco")
    for type in ("vertical", "horizontal"):
        ruled, free = fastest(batch(plain, type, *rules), batch(plain, type, *company))
        show_ratio(f"Batch with company rules against none, {type}", ruled, free, 4)

    shares = generator.dirichlet([80, 8, 4, 3, 2], BATCH_ROWS)
    names = (f"gas.composition.{name}" for name in ("C1", "C2", "C3", "CO2", "N2"))
    composed = table(folder / "composed.csv", columns | dict(zip(names, shares.T, strict=True)))
    gravities = {"gas.specific_gravity": generator.uniform(0.6, 0.8, BATCH_ROWS)}
    by_gravity = table(folder / "gravity.csv", columns | gravities)
    slow, quick = fastest(batch(composed, "vertical"), batch(by_gravity, "vertical"))
    show_ratio("Batch by composition against by gravity", slow, quick, 3)


def operating_cases(folder: Path) -> None:
    """Whole runs on one three-phase vessel, with 50 operating cases and with 5."""
    tables = []
    for count in (50, 5):
        life = np.linspace(0, 1, count)
        forecast = {
            "conditions.pressure": 20e5 - 8e5 * life,
            "liquid.flow": 0.02 - 0.012 * life,
            "heavy_liquid.flow": 0.002 + 0.01 * life,
        }
        tables.append(table(folder / f"{count}.csv", forecast))
    shell = ("--set", "vessel.diameter=3 m", "--set", "vessel.length=12 m")
    works = {
        "`size`": ("size",),
        "`compare`": ("compare",),
        "`rate`": ("rate", *shell),
        "`rate` with its HTML report": ("rate", *shell, "-o", folder / "report.html"),
    }
    for work, arguments in works.items():
        run = partial(process, COMMAND, *arguments, PRODUCTION, "--cases")
        many, few = fastest(*(partial(run, path) for path in tables))
        show_ratio(f"{work}, 50 operating cases against 5", many, few, 10)
        if work == "`rate`":
            show_time("`rate`, 50 operating cases", many, 3)


def single_runs() -> None:
    """The start-up of the command, and `compare()` with its explanations."""
    start, floor = fastest(
        partial(process, COMMAND, "size", KALINOVAC),
        partial(process, sys.executable, "-c", "import numpy"),
        repeats=20,
    )
    show_ratio("`sepcore size` against `import numpy`", start, floor, 3.5)
    for path, type in ((KALINOVAC, "vertical"), (PRODUCTION, "horizontal-3p")):
        case = sepcore.load_case(path, {"vessel.type": type})
        (seconds,) = fastest(partial(sepcore.compare, case), repeats=10)
        show_time(f"`compare()`, {type}", seconds, 0.5)


def size_all(case: sepcore.Case, columns: Columns, method: str) -> None:
    """Sizes every row, and reads its diameter, length and weight."""
    answers = sepcore.size_many(case, columns, method)
    keys = ("vessel.diameter", "vessel.length", "vessel.weight")
    if not all(np.isfinite(answers[key]).all() for key in keys):
        raise SystemExit(f"{method} left some rows unsized")


def pairs(time_peer: Callable[[], float]) -> None:
    """`size_many` against NeqSim, and one `size()`, for each method and vessel type."""
    print("\n| Type | Method | us a case | Times NeqSim's rate | Target | One `size()`, ms |")
    print("|---|---|---|---|---|---|")
    columns = duties(CASES)
    for type, targets in LEAST_RATES.items():
        case = sepcore.load_case(PRODUCTION, {"vessel.type": type, "heavy_liquid.flow": "5 m3/h"})
        for method, target in targets.items():
            rounds = [
                (
                    time_peer(),
                    *fastest(partial(size_all, case, columns, method), repeats=1),
                    *fastest(partial(sepcore.size, case, method), repeats=10),
                )
                for _ in range(2)
            ]
            peer, every, one = map(min, zip(*rounds, strict=True))
            rate = peer / (every / CASES)
            print(
                f"| {type} | {method} | {every / CASES * 1e6:.1f} |"
                f" {rate:.1f}{mark(rate >= target)} | {target:g} |"
                f" {one * 1e3:.0f}{mark(one <= 0.02)} |",
                flush=True,
            )


def plant() -> None:
    """A row of `size_many`, and one `size()`, for each type of the method plant."""
    print("\n| Type, by `plant` | us a row; target 100 | One `size()`, ms; target 50 |")
    print("|---|---|---|")
    columns = duties(BATCH_ROWS)
    kinds = {type: {"vessel.type": type} for type in LEAST_RATES if not type.endswith(NOT_PLANT)}
    kinds["horizontal-weir, spill-over"] = kinds["horizontal-weir"] | {
        "vessel.weir_kind": "spill-over"
    }
    for name, keys in kinds.items():
        case = sepcore.load_case(PRODUCTION, keys | {"heavy_liquid.flow": "5 m3/h"})
        (every,) = fastest(partial(size_all, case, columns, "plant"), repeats=2)
        (one,) = fastest(partial(sepcore.size, case, "plant"), repeats=10)
        row = every / BATCH_ROWS * 1e6
        print(f"| {name} | {row:.0f}{mark(row <= 100)} | {one * 1e3:.0f}{mark(one <= 0.05)} |")


def main() -> None:
    """Prints the tables."""
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()},"
        f" NumPy {np.__version__}.\n\n| Work | Measured | Target |\n|---|---|---|"
    )
    with tempfile.TemporaryDirectory() as folder:
        batches(Path(folder))
        operating_cases(Path(folder))
    single_runs()
    pipe, script = subprocess.PIPE, [sys.executable, str(HERE / "peer.py")]
    with subprocess.Popen(script, stdin=pipe, stdout=pipe, text=True) as peer:

        def time_peer() -> float:
            print(file=peer.stdin, flush=True)
            line = next(line for line in peer.stdout if line.startswith("seconds"))
            return float(line.split()[1])

        for _ in range(3):  # Java compiles what runs often
            time_peer()
        pairs(time_peer)
    plant()


if __name__ == "__main__":
    main()
