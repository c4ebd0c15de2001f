"""``python run.py bench NAME [ARGUMENTS]`` runs ``benchmarks/NAME.py``."""

import runpy
import sys
from pathlib import Path

names = sorted({x.stem for x in Path(__file__).parent.glob("[a-z]*.py")} - {"common"})
if len(sys.argv) < 2 or sys.argv[1] not in names:
    sys.exit(f"Name one of the benchmarks: {', '.join(names)}.")
runpy.run_module(f"benchmarks.{sys.argv.pop(1)}", run_name="__main__", alter_sys=True)
