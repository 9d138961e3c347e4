"""The tests run a debug build, which would hide a release build that wraps its integers."""

import tomllib
from pathlib import Path


def test_no_part_of_a_release_build_wraps_an_integer():
    manifest = tomllib.loads((Path(__file__).parents[2] / "Cargo.toml").read_text())
    release = manifest["profile"]["release"]
    assert release["overflow-checks"] is True
    assert all(own.get("overflow-checks", True) for own in release["package"].values())
