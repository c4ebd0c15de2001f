"""The environment of every test, notebook and doctest."""

import os

os.environ["TQDM_DISABLE"] = "1"  # Whether a progress bar appears depends on the machine's speed.
