"""Print each reference problem that a release passes and today's qpsolve does not, and exit 1 if there is one.

    releases.py SHARED QPSOLVE SECONDS RELEASE...

Each RELEASE is a folder that holds its qpsolve, and that caches its verdicts.
"""

import csv
import hashlib
import json
import subprocess
import sys
import tempfile
from pathlib import Path

# Variables plus rows. The releases are dense only, and overrun their time limit on larger problems. This takes in nesm.
LARGEST = 3700


def judge(shared: Path, qpsolve: Path, folder: Path, problems: list[dict], flags: str) -> dict[str, str]:
    """Return the judge's words on each of these problems of a folder."""
    if not problems:
        return {}
    with tempfile.TemporaryDirectory() as name:
        chosen = Path(name)
        for file in folder.iterdir():
            if file.name != "expected.csv":
                (chosen / file.name).symlink_to(file.resolve())
        with open(chosen / "expected.csv", "w", newline="") as file:
            writer = csv.DictWriter(file, problems[0].keys())
            writer.writeheader()
            writer.writerows(problems)
        command = [sys.executable, "-B", shared / "judge" / "judge", qpsolve, chosen, f"--flags={flags}"]
        lines = subprocess.run(command, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    if len(lines) != len(problems) + 1:
        sys.exit(f"the judge did not finish {folder.name} with {qpsolve}")
    return {p["name"]: " ".join(line.removeprefix(p["name"]).split()) for p, line in zip(problems, lines)}


def passed_by(release: Path, shared: Path, folder: Path, problems: list[dict], seconds: str) -> list[str]:
    """Return the names that a release passes. They are cached by the bytes of the problems and of the judge."""
    digest = hashlib.sha256(f"{seconds} {LARGEST}".encode())
    for file in sorted([*folder.iterdir(), *(shared / "judge").iterdir()]):
        if file.is_file():
            digest.update(file.read_bytes())
    cache = release / f"{folder.name}-{digest.hexdigest()[:12]}.json"
    if not cache.exists():
        verdicts = judge(shared, release / "qpsolve", folder, problems, f"-time-limit {seconds}s")
        partial = cache.with_suffix(".new")
        partial.write_text(json.dumps(verdicts, indent=1))
        partial.replace(cache)
    return [name for name, words in json.loads(cache.read_text()).items() if words.startswith("passed")]


def main() -> int:
    shared, qpsolve, seconds, releases = Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3], [Path(r) for r in sys.argv[4:]]
    compared = lost = 0
    for listing in sorted(shared.glob("problems/*/expected.csv")):
        folder, listed = listing.parent, list(csv.DictReader(listing.read_text().splitlines()))
        problems = [p for p in listed if int(p["variables"]) + int(p["rows"]) <= LARGEST]
        passed = {release.name: passed_by(release, shared, folder, problems, seconds) for release in releases}
        counts = ", ".join(f"{release} passes {len(names)}" for release, names in passed.items())
        print(f"--- {folder.name}: {len(problems)} of {len(listed)} are small enough, {counts}", flush=True)
        owed = [p for p in problems if any(p["name"] in names for names in passed.values())]
        compared += len(owed)
        for storage in "dense", "sparse":
            for name, words in judge(shared, qpsolve, folder, owed, f"-storage {storage}").items():
                if not words.startswith("passed"):
                    lost += 1
                    solvers = " and ".join(release for release, names in passed.items() if name in names)
                    print(f"LOST {folder.name}/{name}, {storage}, solved by {solvers}: {words}", flush=True)
    print(f"{lost} lost of the {compared} reference problems that a release passes, counting each storage")
    return int(lost > 0 or compared == 0)


if __name__ == "__main__":
    sys.exit(main())
