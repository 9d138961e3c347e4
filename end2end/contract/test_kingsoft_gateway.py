"""What Kingsoft documents and its SDK does not do: signature 1.0, XML and dry runs."""

import hmac
import json
from datetime import UTC, datetime
from urllib.parse import quote, urlencode
from xml.etree import ElementTree

from product import fetch
from vendor_model import parse

QUOTA = {"Service": "quota", "Version": "2021-05-19", "Region": "cn-shanghai-3"}


def signed(sandbox, action, **fields):
    common = {
        "Accesskey": sandbox.key_id,
        "Action": action,
        "Service": "tagv2",
        "SignatureMethod": "HMAC-SHA256",
        "SignatureVersion": "1.0",
        "Timestamp": f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}",
        "Version": "2020-09-01",
    }
    query = urlencode(sorted((common | fields).items()), quote_via=quote)
    signature = hmac.digest(sandbox.secret.encode(), query.encode(), "sha256").hex()
    return f"/?{query}&Signature={signature}"


def status_and_code(sandbox, path, body=None):
    headers = {"Accept": "application/json", "Content-Type": "application/json"}
    method, body = ("POST", json.dumps(body)) if body else ("GET", None)
    reply, text = fetch(sandbox.endpoint, method, path, body, headers)
    return reply.status, parse(text).get("Error", {}).get("Code")


def test_a_reply_is_xml_unless_json_is_asked_for(sandbox):
    _, xml = fetch(sandbox.endpoint, "GET", signed(sandbox, "ListTagKeys"))
    _, text = fetch(sandbox.endpoint, "GET", signed(sandbox, "ListTagKeys", Format="json"))
    keys = [element.text for element in ElementTree.fromstring(xml).findall("TagKeys")]
    assert keys == parse(text)["TagKeys"] == ["cost-centre", "env", "team", "unused"]


def test_markup_in_a_refusal_stays_text(sandbox):
    path = signed(sandbox, "ListTagsByResourceIds", ResourceType="<a&b>", ResourceUuids="x")
    reply, xml = fetch(sandbox.endpoint, "GET", path)
    assert reply.status == 400
    assert "<a&b>" in ElementTree.fromstring(xml).findtext("Error/Message")


def test_a_call_that_is_unsigned_changed_or_unknown_is_refused(sandbox):
    changed = signed(sandbox, "CreateTag", Key="mine").replace("mine", "other")
    assert status_and_code(sandbox, changed) == (403, "SignatureDoesNotMatch")
    assert status_and_code(sandbox, "/?Action=ListTags") == (403, "MissingAuthenticationToken")
    assert status_and_code(sandbox, signed(sandbox, "ListToasters")) == (404, "NoSuchEntity")


def test_a_dry_run_changes_nothing(sandbox):
    rehearsal = signed(sandbox, "CreateTag", Key="new", DryRun="true")
    assert status_and_code(sandbox, rehearsal) == (412, "DryRunOperation")
    assert status_and_code(sandbox, signed(sandbox, "CreateTag", Key="new")) == (200, None)


def test_an_application_needs_a_json_body_that_agrees_with_the_signed_query(sandbox):
    asked = {"ProductCode": "RM", "QuotaId": "quota_rm_members", "DesireValue": "30", "Reason": "r"}
    path = signed(sandbox, "CreateQuotaApplication", **QUOTA, **asked)
    for body in (None, asked | {"DesireValue": "99"}):
        assert status_and_code(sandbox, path, body) == (400, "InvalidParameterValue")
    assert status_and_code(sandbox, path, asked) == (200, None)
