"""Run each benchmark briefly, on small drawn data, so that none breaks unseen.

python .ci/benchmarks.py [NAME...]

A benchmark gives the arguments of each run in a comment, `# Brief run: {dev}/scenes {out}/x.svg`.
{dev} is a stand-in for the dev sets, {out} an empty folder, and {fonts} a family that training
leaves out. A run must print something and exit with 0, or with 77 if it needs a build or a program
that is not there. No figure is judged.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FONTS = "/usr/share/fonts/truetype/tuffy"  # Debian's fonts-tuffy
CANNOT_RUN = 77  # as in Automake's tests


def brief_runs(folder):
    """Each run's script and arguments. Only a module that a benchmark imports may have none."""
    sources = {path: path.read_text("utf-8") for path in sorted(folder.rglob("*.py"))}
    runs = [
        (path, arguments.strip())
        for path, source in sources.items()
        for arguments in re.findall(r"^# Brief run:(.*)", source, re.MULTILINE)
    ]
    imported = re.findall(r"^\s*(?:from|import) (\w+)", "".join(sources.values()), re.MULTILINE)
    for path in sources.keys() - dict(runs).keys():
        if path.stem not in imported or "__main__" in sources[path]:
            sys.exit(f"{path} needs a line '# Brief run: ARGUMENTS', so that CI runs it")
    return runs


def run(script, arguments, dev):
    """Its verdict, its seconds of CPU, and what it printed."""
    with tempfile.TemporaryDirectory() as out, tempfile.TemporaryFile() as errors:
        words = [word.format(dev=dev, out=out, fonts=FONTS) for word in shlex.split(arguments)]
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": errors}
        with subprocess.Popen([sys.executable, script, *words], cwd=out, **pipes) as process:
            printed = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        output = (printed + errors.read()).decode(errors="replace")
    verdicts = {0: "ok" if printed.strip() else "FAILED", CANNOT_RUN: "skipped"}
    return verdicts.get(process.returncode, "FAILED"), usage.ru_utime + usage.ru_stime, output


def run_all(runs, dev, jobs=1, verbose=False):
    """Their verdicts."""
    verdicts, total = set(), 0
    with ThreadPoolExecutor(jobs) as pool:
        outcomes = pool.map(lambda own: run(*own, dev), runs)
        for (script, arguments), (verdict, seconds, output) in zip(runs, outcomes, strict=True):
            print(f"{verdict:7} {seconds:4.1f} s  {script.name} {arguments}", flush=True)
            if verbose or verdict != "ok":
                print(output or "It printed nothing.")
            verdicts, total = verdicts | {verdict}, total + seconds
    print(f"{len(runs)} runs, in {total:.0f} s of CPU")
    return verdicts


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("names", nargs="*", help="such as `stream`; by default, all")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--skip-none", action="store_true", help="fail if one cannot run")
    parser.add_argument("--verbose", action="store_true", help="show what each prints")
    args = parser.parse_args()
    runs, names = brief_runs(ROOT / "benchmarks"), {Path(name).stem for name in args.names}
    if unknown := names - {script.stem for script, _ in runs}:
        parser.error(f"there is no benchmark {min(unknown)}")
    os.environ.update(ORT_DISABLE_TELEMETRY="1", OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    sys.path.append(str(ROOT / "tests" / "support"))
    from drawn_sets import write_dev_sets

    with tempfile.TemporaryDirectory() as dev:
        write_dev_sets(Path(dev))
        chosen = [own for own in runs if not names or own[0].stem in names]
        verdicts = run_all(chosen, dev, args.jobs, args.verbose)
    return "FAILED" in verdicts or (args.skip_none and "skipped" in verdicts)


if __name__ == "__main__":
    sys.exit(int(main()))
