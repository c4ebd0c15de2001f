"""Measurements of speed and memory, as ratios within one run. See docs/performance.md."""

import os

os.environ["TQDM_DISABLE"] = "1"  # Progress bars would break up the tables.
