"""Build the course as a static web site, which also works from a folder with no server."""

import argparse
import os
from pathlib import Path

from .. import lessons
from .build import build

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python run.py site", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("site"))
    parser.add_argument("--repository", metavar="ADDRESS", help="its https:// address, for Binder")
    parser.add_argument("--only", metavar="LESSON", nargs="+", default=[], help="such as 00 06")
    asked = parser.parse_args()
    if asked.repository and not asked.repository.startswith("https://"):
        parser.error("--repository must be a public address that starts with https://")
    os.environ["TQDM_DISABLE"] = "1"  # For the lessons' own bars. Ours was imported before this.
    try:
        painted = build(asked.folder, lessons.find(asked.only), asked.repository)
    except OSError as error:
        raise SystemExit(f"The site cannot be written: {error}") from None
    print(f"Painted {len(painted)} lessons anew. Open {asked.folder / 'index.html'}")
