"""Runs `focus-validator` from the environment that DESK_FOCUS_VENV names."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

from product import PATIENCE_SECONDS

VENV = os.environ.get("DESK_FOCUS_VENV")

# Without these, the validator skips the conditional columns.
SUPPORTED = [
    "ACCOUNT_NAMING",
    "AVAILABILITY_ZONE",
    "BILLING_BASED_ON_PROVISIONED_RESOURCES",
    "MULTIPLE_PRICING_CATEGORIES",
    "NEGOTIATED_PRICING",
    "PUBLIC_PRICE_LIST",
    "REGION",
    "RESOURCE_TYPE_ASSIGNMENT",
    "SUB_ACCOUNT",
    "TAGGING",
    "UNIT_PRICING",
    "USAGE_MEASUREMENT",
]


def _rules_file(name):
    [path] = Path(VENV).glob(f"lib/*/site-packages/focus_validator/rules/{name}")
    return path


def allowed_values(column):
    """From the validator's own model. It lets a column pass if just one row has such a value."""
    rules = json.loads(_rules_file("model-1.2*.json").read_text(encoding="utf-8"))["ModelRules"]
    [rule] = [
        rule["ValidationCriteria"]
        for rule in rules.values()
        if rule["ValidationCriteria"]["MustSatisfy"].startswith(f"{column} MUST be one of")
    ]
    return {item["Value"] for item in rule["Requirement"]["Items"]}


def failures(file, folder):
    """Each failed rule with its count of rows, less those that only repeat another's failure."""
    rules = folder / "focus_validator/rules"
    rules.mkdir(parents=True)
    shutil.copy(_rules_file("currency_codes.csv"), rules)
    command = [
        *(f"{VENV}/bin/focus-validator", "--block-download", "--validate-version", "1.2"),
        *("--applicability-criteria", ",".join(f"{name}_SUPPORTED" for name in SUPPORTED)),
        *("--data-file", str(file)),
    ]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, timeout=PATIENCE_SECONDS
    )
    # It exits with 0 whatever it finds.
    summary = re.search(r"Pass: (\d+) \| Fail: (\d+)", done.stdout)
    assert summary, done.stderr
    failed = re.findall(r"^- (\S+): violations=(\d+); (.*)", done.stdout, re.MULTILINE)
    assert int(summary[1]) > 250
    assert len(failed) == int(summary[2])
    return {rule: int(count) for rule, count, why in failed if "AND failed" not in why}
