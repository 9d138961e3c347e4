"""The vendor's own description of its API, read from its installed package."""

import json
import re
from decimal import Decimal
from functools import cache
from importlib.metadata import distribution

# The partner service has an action of the same name.
COSTS = "billing.DescribeBillDetail"
ACTIONS = (
    COSTS,
    "AllocateCustomerCredit",
    "DescribeAccountBalance",
    "DescribeCustomerBillDetail",
    "DescribeCustomerBillSummary",
    "DescribeCustomerInfo",
    "DescribeCustomerUin",
    "DescribeCustomerVoucherList",
    "ModifyClientRemark",
    "QueryAccountVerificationStatus",
    "QueryCreditAllocationHistory",
    "QueryCreditByUinList",
    "QueryCustomersCredit",
    "QueryDirectCustomersCredit",
    "QueryPartnerCredit",
    "QuerySubAgentsDetailV2",
    "QueryVoucherPool",
)
BALANCE = "DescribeAccountBalance"
# Called only when a person opens a page that needs them.
ON_DEMAND_ACTIONS = (
    "DescribeBillDetail",
    "DescribeBillDownloadUrl",
    "DescribeBillSummary",
    "DescribeBillSummaryByPayMode",
    "DescribeBillSummaryByProduct",
    "DescribeBillSummaryByRegion",
    "DescribeCustomerBillDetailByDay",
    "DescribeCustomerBillDownloadUrl",
    "DescribeCustomerOwnCostExplorerFilter",
    "DescribeCustomerOwnCostExplorerSummary",
    "DescribeRebateDownloadUrl",
)

_DATETIME = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d")
# By exact type, because Python counts a bool as an int.
_SCALARS = {
    "bool": lambda value: type(value) is bool,
    "string": lambda value: type(value) is str,
    "datetime": lambda value: type(value) is str and bool(_DATETIME.fullmatch(value)),
    "float": lambda value: type(value) in (int, Decimal),
    "int64": lambda value: type(value) is int and -(2**63) <= value < 2**63,
    "uint64": lambda value: type(value) is int and 0 <= value < 2**64,
}


def parse(text):
    """JSON whose amounts never pass through a float."""
    return json.loads(text, parse_float=Decimal)


@cache
def _read(path):
    return parse(distribution("tccli-intl-en").locate_file(path).read_bytes())


def named(action, request):
    """Tells `COSTS` from its namesake, which pages by number."""
    return COSTS if action == _at_vendor(COSTS) and "Offset" in request else action


def _at_vendor(action):
    return action.removeprefix("billing.")


def _about(action, name):
    service = "billing/v20180709" if action in (BALANCE, COSTS) else "intlpartnersmgt/v20220928"
    return _read(f"tccli/services/{service}/{name}.json")


def partner_actions() -> set[str]:
    return set(_read("tccli/services/intlpartnersmgt/v20220928/api.json")["actions"])


def example_text(action):
    text = _about(action, "examples")["actions"][_at_vendor(action)][0]["output"]
    if action == COSTS:
        # It lacks commas, and the quotes in one list.
        return with_commas(re.sub(r'("PriceInfo": \[)[^]]*', r"\1", text))
    return text


def with_commas(text):
    """Some examples lack a comma at the end of some lines."""
    return re.sub(r'"(\s*\n\s*")', r'",\1', text)


def example(action):
    return parse(example_text(action))["Response"]


def request_problems(action, request):
    api = _about(action, "api")
    return list(_problems(api, api["actions"][_at_vendor(action)]["input"], request, action))


def reply_problems(action, response):
    api = _about(action, "api")
    return list(_problems(api, api["actions"][_at_vendor(action)]["output"], response, action))


def _problems(api, kind, value, path):
    if kind in _SCALARS:
        if not _SCALARS[kind](value):
            yield f"{path} is not {kind}"
    elif not isinstance(value, dict):
        yield f"{path} is not an object"
    else:
        members = {member["name"]: member for member in api["objects"][kind]["members"]}
        yield from (f"{path}.{name} is unknown" for name in value if name not in members)
        for name, member in members.items():
            if name in value:
                yield from _member_problems(api, member, value[name], f"{path}.{name}")
            elif member.get("required") or member.get("output_required"):
                yield f"{path}.{name} is missing"


def _member_problems(api, member, value, path):
    if value is None and member.get("value_allowed_null"):
        return
    if member["type"] != "list":
        yield from _problems(api, member["member"], value, path)
    elif not isinstance(value, list):
        yield f"{path} is not a list"
    else:
        for index, item in enumerate(value):
            yield from _problems(api, member["member"], item, f"{path}[{index}]")
