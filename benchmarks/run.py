"""Measures sepcore against its targets and against NeqSim, and prints Markdown. POSIX only."""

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
KALINOVAC, PRODUCTION = (
    HERE.parent / "examples" / f"{n}.toml" for n in ("kalinovac", "production")
)
COMMAND = str(Path(sys.executable).with_name("sepcore"))
CASES = 100_000


def best(work: Callable[[], object], repeats: int) -> float:
    """The shortest of several runs, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def process(*command: object) -> int:
    """Runs a command, and gives its peak memory in bytes."""
    quiet = subprocess.DEVNULL
    child = subprocess.Popen(list(map(str, command)), stdin=quiet, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 1):
        raise SystemExit(f"{command} exited with {child.returncode}")
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def duties(count: int) -> dict[str, np.ndarray]:
    """Log-uniform duties in SI. Gas density, Z and viscosity are computed for each."""
    generator = np.random.default_rng(0)
    ranges = {
        "conditions.pressure": (5e5, 80e5),
        "gas.flow": (0.02, 2.0),
        "liquid.flow": (5e-4, 0.03),
        "heavy_liquid.flow": (1e-4, 0.005),
    }
    return {key: np.exp(generator.uniform(*np.log(ends), count)) for key, ends in ranges.items()}


def size_all(case: sepcore.Case, columns: dict[str, np.ndarray], method: str) -> None:
    answers = sepcore.size_many(case, columns, method)
    if not all(
        np.isfinite(answers[f"vessel.{key}"]).all() for key in ("diameter", "length", "weight")
    ):
        raise SystemExit(f"{method} left some rows unsized")


def mark(met: bool) -> str:
    return "" if met else " (missed)"


def arrays(time_peer: Callable[[], float]) -> None:
    print(
        f"\n| Method | Type | us a case, of {CASES:,} | NeqSim, us | Times its rate | Target | One"
        " `size()`, ms |"
    )
    print("|---|---|---|---|---|---|---|")
    columns = duties(CASES)
    types = ["vertical", "horizontal", "vertical-3p", "vertical-baffle"]
    types += [f"horizontal-{kind}" for kind in ("3p", "boot", "weir", "bucket")]
    for type in types:
        case = sepcore.load_case(PRODUCTION, {"vessel.type": type, "heavy_liquid.flow": "5 m3/h"})
        for result in sepcore.compare(case, types=[type]).results:
            method, target = result.method.name, 50 if type == "vertical" else 10
            rounds = [
                (
                    time_peer(),
                    best(partial(size_all, case, columns, method), 1) / CASES,
                    best(partial(sepcore.size, case, method), 15),
                )
                for _ in range(3)
            ]
            peer, each, one = map(min, zip(*rounds, strict=True))
            rate = f"{peer / each:.0f}{mark(peer / each >= target)}"
            print(
                f"| {method} | {type} | {each * 1e6:.1f} | {peer * 1e6:.0f} | {rate} | {target} |"
                f" {one * 1e3:.1f}{mark(one <= 0.01)} |",
                flush=True,
            )


def batch(rows: int) -> tuple[float, int]:
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "cases.csv")
        header = (
            "conditions.pressure [Paa],gas.flow [m3/s],liquid.flow [m3/s],heavy_liquid.flow [m3/s]"
        )
        np.savetxt(
            table,
            np.column_stack(list(duties(rows).values())),
            "%.6g",
            ",",
            header=header,
            comments="",
        )
        options = (
            "--base",
            PRODUCTION,
            "--set",
            "vessel.type=vertical",
            "-o",
            Path(folder, "out.csv"),
        )
        start = time.perf_counter()
        memory = process(COMMAND, "batch", table, *options)
        return time.perf_counter() - start, memory


def whole_runs() -> None:
    print("| Work | Measured | Target |\n|---|---|---|")
    pairs = [
        (
            best(partial(process, sys.executable, "-c", "import numpy"), 1),
            best(partial(process, COMMAND, "size", KALINOVAC), 1),
        )
        for _ in range(20)
    ]
    floor, start = map(min, zip(*pairs, strict=True))
    measured = (
        f"{start:.3f} s, {start / floor:.1f} times `import numpy`{mark(start <= 3.5 * floor)}"
    )
    print(f"| `sepcore size`, whole process | {measured} | 3.5 times |")
    for path, type in (
        (KALINOVAC, "vertical"),
        (KALINOVAC, "horizontal"),
        (PRODUCTION, "horizontal-3p"),
    ):
        seconds = best(partial(sepcore.compare, sepcore.load_case(path, {"vessel.type": type})), 10)
        print(
            f"| `compare()` with its explanations, {type} | {seconds:.2f}"
            f" s{mark(seconds <= 0.3)} | 0.3 s |"
        )
    (small, _), (large, memory) = batch(100_000), batch(1_000_000)
    met = large <= 60 and memory <= 1e9 and large <= 12 * small
    measured = (
        f"{large:.0f} s, {memory / 1e6:.0f} MB, {large / small:.1f} times 100,000 rows{mark(met)}"
    )
    print(f"| `batch`, 1,000,000 CSV rows | {measured} | 60 s, 1 GB, 12 times |", flush=True)


def main() -> None:
    peer_script = [sys.executable, str(HERE / "peer.py")]
    cold = best(partial(process, *peer_script), 2)
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()},"
        f" NumPy {np.__version__}. NeqSim takes {cold:.1f} s from a cold start.\n"
    )
    whole_runs()
    pipe = subprocess.PIPE
    with subprocess.Popen(peer_script, stdin=pipe, stdout=pipe, text=True) as peer:

        def time_peer() -> float:
            print(file=peer.stdin, flush=True)
            return float(
                next(line for line in peer.stdout if line.startswith("seconds")).split()[1]
            )

        for _ in range(3):  # Java compiles what runs often
            time_peer()
        arrays(time_peer)


if __name__ == "__main__":
    main()
