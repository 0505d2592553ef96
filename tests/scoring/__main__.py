"""Score the finders on shapes whose true axes are known: `make score`.

An answer is right within 1° and a small shift (2% of a surface's radius, or 1% of the diameter of a
joint's moving part), near within three times that, and wrong beyond. The exit status is 1 if a
score is below its floor.
"""

import argparse
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from tools.robots import ROBOTS, Mechanism, load_posed_robot

from . import mechanisms, parts
from .floors import why_below_floor
from .generated_parts import generated_parts
from .verdicts import Verdict, share_of

POSES_PER_ROBOT = 2
SCORERS = {
    parts.KnownPart: {"pick": parts.score_pick},
    Mechanism: {
        "pick": mechanisms.score_pick,
        "joints": mechanisms.score_joints,
        "assembly": mechanisms.score_assembly,
    },
}


def robots():
    """Yield the name and the `Mechanism` of each robot, in each of its poses."""
    for name in ROBOTS:
        for seed in range(POSES_PER_ROBOT):
            yield f"{name} in pose {seed}", load_posed_robot(name, seed)


def samples_in(folder):
    """Yield the name and the `Mechanism` or `KnownPart` of each .npz file below the folder."""
    for path in sorted(folder.rglob("*.npz")):
        with np.load(path) as arrays:
            kind = Mechanism if "joints" in arrays else parts.KnownPart
            try:
                yield path.stem, kind.from_arrays(arrays)
            except KeyError as error:
                sys.exit(f"{path} is neither a part nor a mechanism: {error.args[0]}")


def outcomes_by_row(samples, finders):
    rows = defaultdict(list)
    for name, sample in samples:
        for finder, score in SCORERS[type(sample)].items():
            if finder in finders:
                for outcome in score(name, sample):
                    rows[outcome.row].append(outcome)
    return rows


def print_table(group, rows):
    print(f"\n## {group}\n")
    print(f"| {'':28} | tries |" + "".join(f" {verdict.value:>7} |" for verdict in Verdict))
    print("|---" * (2 + len(Verdict)) + "|")
    for row, outcomes in rows.items():
        shares = "".join(f" {share_of(verdict, outcomes):7.1%} |" for verdict in Verdict)
        print(f"| {row:28} | {len(outcomes):5} |{shares}", flush=True)


def print_misses(rows):
    for row, outcomes in rows.items():
        for outcome in outcomes:
            if outcome.verdict is not Verdict.RIGHT:
                print(f"{outcome.verdict.value:8}{row}: {outcome.where}")


def parse_arguments():
    parser = argparse.ArgumentParser(prog="make score", description=__doc__)
    finders = list(SCORERS[Mechanism])
    parser.add_argument("folders", nargs="*", type=Path, help="more folders of .npz files")
    parser.add_argument("--only", nargs="+", choices=finders, default=finders)
    parser.add_argument("--misses", action="store_true", help="list each answer that is not right")
    options = parser.parse_args()
    for folder in options.folders:
        if not any(folder.rglob("*.npz")):
            parser.error(f"there are no .npz files in {folder}")
    return options


def main():
    options = parse_arguments()
    groups = {"Generated parts": generated_parts(), "Robots": robots()}
    groups |= {str(folder): samples_in(folder) for folder in options.folders}

    failures = []
    for group, samples in groups.items():
        rows = outcomes_by_row(samples, options.only)
        if rows:
            print_table(group, rows)
        if options.misses:
            print_misses(rows)
        for row, outcomes in rows.items():
            right = share_of(Verdict.RIGHT, outcomes)
            wrong = share_of(Verdict.WRONG, outcomes)
            reason = why_below_floor(group, row, right, wrong)
            if reason is not None:
                failures.append(reason)
    if failures:
        sys.exit("\n".join(failures))


main()
