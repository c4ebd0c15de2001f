"""Settings and fixtures for every test."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def outside_data():
    """Find a public data file that is not part of the project, or skip the test."""

    def find(name):
        folder = os.environ.get("BURSTVIZ_TEST_DATA")
        if not folder or not (Path(folder) / name).exists():
            pytest.skip(f"{name} is outside data: point BURSTVIZ_TEST_DATA at a folder that has it")
        return Path(folder) / name

    return find
