"""How a family of gears scales with its size and with worker processes. Every gear differs, so no cache helps."""

import random
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import GEOMGEN, Ratio, Run, run

_SMALL, _LARGE = 100, 1000
_BASE = 'kind = "gear"\nmodule = 2\nbore = 12\nkeyway = true\n'


def measure(kernel_import: float) -> list[Ratio]:
    # A machine's speed drifts over minutes, so the small family is timed on both sides of the large one.
    small, large, again = _build(_SMALL, jobs=1), _build(_LARGE, jobs=1), _build(_SMALL, jobs=1)
    spread = _build(_LARGE, jobs=2)
    each_small, each_large = (small.seconds + again.seconds) / (2 * _SMALL), large.seconds / _LARGE
    sizes = f"{_LARGE} gears against {_SMALL}"
    return [
        _ratio(f"{sizes}: time per gear", 1000 * each_large, 1000 * each_small, 1.1, "ms"),
        _ratio(f"{sizes}: memory", 1000 * large.gigabytes, 1000 * small.gigabytes, 1.2, "MB"),
        _ratio(f"{_LARGE} gears: --jobs 2 against --jobs 1", spread.seconds, large.seconds, 0.6, "s"),
    ]


def _ratio(job: str, measured: float, reference: float, target: float, unit: str) -> Ratio:
    return Ratio(job, measured / reference, target, "times", detail=f"{measured:.0f} against {reference:.0f} {unit}")


def _build(count: int, jobs: int) -> Run:
    """Both sizes of family have the same mix of tooth counts."""
    rng = random.Random(count)
    rows = [f"{14 + row % 10},{rng.uniform(8, 30):.4f},{rng.uniform(0, 0.4):.4f}\n" for row in range(count)]
    with TemporaryDirectory() as scratch:
        base, table = Path(scratch, "gear.toml"), Path(scratch, "sizes.csv")
        base.write_text(_BASE, encoding="utf-8")
        table.write_text("".join(["teeth,face_width,profile_shift\n", *rows]), encoding="utf-8")
        return run([*GEOMGEN, "build", base, "--table", table, "-o", scratch, "--formats", "step", "--jobs", str(jobs)])
