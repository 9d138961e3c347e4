"""The vendor's own description of its partner API, read from its installed package."""

import json
from decimal import Decimal
from importlib.metadata import distribution

ACTIONS = (
    "AllocateCustomerCredit",
    "DescribeCustomerBillDetail",
    "DescribeCustomerInfo",
    "DescribeCustomerUin",
    "ModifyClientRemark",
    "QueryAccountVerificationStatus",
    "QueryCreditAllocationHistory",
    "QueryCreditByUinList",
    "QueryCustomersCredit",
    "QueryDirectCustomersCredit",
    "QueryPartnerCredit",
)

# By exact type, because Python counts a bool as an int.
_SCALARS = {
    "bool": lambda value: type(value) is bool,
    "string": lambda value: type(value) is str,
    "float": lambda value: type(value) in (int, Decimal),
    "int64": lambda value: type(value) is int and -(2**63) <= value < 2**63,
    "uint64": lambda value: type(value) is int and 0 <= value < 2**64,
}


def parse(text):
    """JSON whose amounts never pass through a float."""
    return json.loads(text, parse_float=Decimal)


def _read(name):
    path = f"tccli/services/intlpartnersmgt/v20220928/{name}"
    return parse(distribution("tccli-intl-en").locate_file(path).read_bytes())


_API = _read("api.json")
_EXAMPLES = _read("examples.json")


def example_text(action):
    return _EXAMPLES["actions"][action][0]["output"]


def example(action):
    return parse(example_text(action))["Response"]


def request_problems(action, request):
    return list(_problems(_API["actions"][action]["input"], request, action))


def reply_problems(action, response):
    return list(_problems(_API["actions"][action]["output"], response, action))


def _problems(kind, value, path):
    if kind in _SCALARS:
        if not _SCALARS[kind](value):
            yield f"{path} is not {kind}"
    elif not isinstance(value, dict):
        yield f"{path} is not an object"
    else:
        members = {member["name"]: member for member in _API["objects"][kind]["members"]}
        yield from (f"{path}.{name} is unknown" for name in value if name not in members)
        for name, member in members.items():
            if name in value:
                yield from _member_problems(member, value[name], f"{path}.{name}")
            elif member.get("required") or member.get("output_required"):
                yield f"{path}.{name} is missing"


def _member_problems(member, value, path):
    if value is None and member.get("value_allowed_null"):
        return
    if member["type"] != "list":
        yield from _problems(member["member"], value, path)
    elif not isinstance(value, list):
        yield f"{path} is not a list"
    else:
        for index, item in enumerate(value):
            yield from _problems(member["member"], item, f"{path}[{index}]")
