"""Checks the licences of the crates in the binary and its wasm, or prints their notices."""

import argparse
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
WASM = "wasm32-unknown-unknown"
ALLOWED = {
    "0BSD",
    "Apache-2.0",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "CC0-1.0",
    "ISC",
    "MIT",
    "Unicode-3.0",
    "Zlib",
}
LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice|authors", re.IGNORECASE)
NOT_BUILT = {"benches", "examples", "tests"}
# Texts of an alternative that the crate offers and that we do not take.
DECLINED = {("self_cell", "LICENSE-GPLv2")}

INTRODUCTION = """\
Third-party notices for Reseller Desk

The binary, with the WebAssembly that it serves, is built from the crates below and from Rust's
standard library (Copyright The Rust Project Contributors, MIT OR Apache-2.0). Each text is given
once, under the crates that carry it. Where a crate offers a choice of licences, one is enough."""
# What a crate puts into the binary that its own licence does not speak for.
BUNDLED = {
    "libmimalloc-sys": """\
mimalloc is compiled in. It is under the MIT licence, whose terms are in LICENSE-MIT.
Copyright (c) 2018-2025 Microsoft Corporation, Daan Leijen""",
    "libsqlite3-sys": """\
SQLite is compiled in. It is in the public domain: its author disclaims copyright.""",
    "notosans": """\
Noto Sans, Copyright 2012 Google Inc. All Rights Reserved.
Noto is a trademark of Google Inc. and may be registered in certain jurisdictions.
The embedded font files state that they are licensed under the Apache License, Version 2.0, which is
in LICENSE-APACHE. The crate supplies them with the SIL Open Font License, Version 1.1, which is
given here as its fonts/LICENSE_OFL.txt.""",
    "zxcvbn": """\
The lists of passwords, names and words come from Dropbox's zxcvbn, which draws on US census data,
Wikipedia, and US television and film. It is under the MIT licence, whose terms are in LICENSE-MIT.
Copyright (c) 2012-2025 Dan Wheeler and Dropbox, Inc.""",
}


@dataclass(frozen=True, order=True)
class Crate:
    name: str
    version: str
    licence: str
    authors: list[str]
    folder: Path

    def __str__(self) -> str:
        return f"{self.name} {self.version}"


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked", "--quiet", "--color=never"]
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


def crates_in_binary() -> list[Crate]:
    """Macros count, because what they write is compiled in. Build scripts and tests do not."""
    # `cargo metadata` merges the features of all builds, so only `cargo tree` knows what is used.
    tree = ("tree", "--edges=normal", "--prefix=none", "--format={p}")
    lines = cargo(*tree, "--package=reseller-desk")
    lines += cargo(*tree, "--package=islands", "--features=hydrate", f"--target={WASM}")
    used = set(re.findall(r"^(\S+) v(\S+)", lines, re.MULTILINE))
    # Without the filters, cargo would download every platform's crates.
    platforms = ("--filter-platform=host-tuple", f"--filter-platform={WASM}")
    found = json.loads(
        cargo("metadata", "--format-version=1", "--features=islands/hydrate", *platforms)
    )
    packages = {(package["name"], package["version"]): package for package in found["packages"]}
    return sorted(
        Crate(
            name=package["name"],
            version=package["version"],
            # Older crates write a slash for OR.
            licence=re.sub(r"\s*/\s*", " OR ", package["license"] or ""),
            authors=package["authors"],
            folder=Path(package["manifest_path"]).parent,
        )
        for package in (packages[key] for key in used)
        if package["id"] not in found["workspace_members"]
    )


def is_allowed(licence: str) -> bool:
    # Imported here, so that packaging needs nothing beyond Python itself.
    from license_expression import (  # type: ignore[import-untyped]
        AND,
        OR,
        ExpressionError,
        Licensing,
        ParseError,
    )

    def holds(term: Any) -> bool:
        if isinstance(term, AND):
            return all(map(holds, term.args))
        if isinstance(term, OR):
            return any(map(holds, term.args))
        return str(term) in ALLOWED

    try:
        return holds(Licensing().parse(licence, simple=True))
    except (ExpressionError, ParseError):
        return False


def licence_files(crate: Crate) -> Iterator[Path]:
    """At any depth, because code that a crate has borrowed keeps its licence beside it."""
    for file in sorted(crate.folder.rglob("*")):
        parts = file.relative_to(crate.folder).parts
        is_licence = any(map(LICENCE_FILE.match, parts)) and file.suffix != ".rs"
        is_left_out = parts[0] in NOT_BUILT or (crate.name, file.name) in DECLINED
        if is_licence and not is_left_out and file.is_file():
            yield file


def texts_of(crate: Crate) -> Iterator[tuple[str, str]]:
    """Each text, after the line that says whose it is."""
    if crate.name in BUNDLED:
        yield f"{crate}: what it bundles", BUNDLED[crate.name]
    files = list(licence_files(crate))
    for file in files:
        text = file.read_text(encoding="utf-8", errors="replace")
        yield f"{crate} ({crate.licence}): {file.relative_to(crate.folder)}", text
    if not files:
        if "MIT" not in crate.licence.split(" OR ") or " AND " in crate.licence:
            sys.exit(f"{crate} has no licence file, and the MIT text cannot stand in for one")
        holders = ", ".join(crate.authors) or f"the authors of {crate.name}"
        mit = (ROOT / "LICENSE-MIT").read_text(encoding="utf-8")
        terms = mit[mit.index("Permission is hereby granted") :]
        preface = "These crates state the MIT licence but include no text of it. Its terms are:"
        yield f"{crate} ({crate.licence}): by {holders}", f"{preface}\n\n{terms}"


def notices(crates: list[Crate]) -> str:
    # By their words, since copies of one text differ in how they are wrapped.
    texts: dict[str, tuple[list[str], str]] = {}
    for crate in crates:
        for owner, text in texts_of(crate):
            owners, _ = texts.setdefault(" ".join(text.split()), ([], text.strip("\n")))
            owners.append(owner)
    sections = ("\n".join(["=" * 100, *owners, "-" * 100, text]) for owners, text in texts.values())
    return "\n\n".join([INTRODUCTION, *sections]) + "\n"


def check(crates: list[Crate]) -> None:
    faults = [
        f"{crate}: {crate.licence or 'no stated licence'} is not allowed by packaging/licences.py"
        for crate in crates
        if not is_allowed(crate.licence)
    ]
    gone = BUNDLED.keys() - {crate.name for crate in crates}
    faults += [f"{name} has a notice in BUNDLED, but is not in the binary" for name in sorted(gone)]
    if faults:
        sys.exit("\n".join(faults))
    # A crate with no text to ship should fail now, and not when a release is packaged.
    notices(crates)
    print(f"The licences of {len(crates)} crates are allowed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=["check", "notices"])
    if parser.parse_args().command == "check":
        check(crates_in_binary())
    else:
        sys.stdout.buffer.write(notices(crates_in_binary()).encode())


if __name__ == "__main__":
    main()
