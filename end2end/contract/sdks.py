"""The vendors' own clients for projects, quotas and tags, pointed at the sandbox.

Each function returns `call(action, **request)`, which gives the reply's fields or raises `Refused`.
"""

from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from ksyun.client.tagv2.v20200901 import models as tag_models
from ksyun.client.tagv2.v20200901.client import Tagv2Client
from ksyun.common.abstract_client import AbstractClient as KingsoftClient
from ksyun.common.credential import Credential as KingsoftCredential
from ksyun.common.exception import KsyunSDKException
from ksyun.common.profile.client_profile import ClientProfile as KingsoftProfile
from ksyun.common.profile.http_profile import HttpProfile as KingsoftHttpProfile
from QcloudApi.modules.base import Base as LegacyClient
from tencentcloud.common.common_client import CommonClient
from tencentcloud.common.credential import Credential
from tencentcloud.common.exception import TencentCloudSDKException
from tencentcloud.common.profile.client_profile import ClientProfile
from tencentcloud.common.profile.http_profile import HttpProfile

from vendor_model import parse

TENCENT_VERSIONS = {
    "billing": "2018-07-09",
    "org": "2021-10-01",
    "tag": "2018-08-13",
    "tpo": "2020-09-20",
}


class Refused(Exception):
    """Holds the vendor's code."""


def refusal(call, action, **request):
    """The code of a call that must be refused."""
    with pytest.raises(Refused) as raised:
        call(action, **request)
    return raised.value.args[0]


def column(rows, name):
    return [row[name] for row in rows]


def _host(sandbox):
    return urlsplit(sandbox.endpoint).netloc


def tencent(sandbox, service, keys=None):
    loopback = HttpProfile(protocol="http", endpoint=_host(sandbox))
    # The breaker would fail over to a real host.
    profile = ClientProfile(httpProfile=loopback, disable_region_breaker=True)
    credential = Credential(*(keys or (sandbox.key_id, sandbox.secret)))
    sdk = CommonClient(service, TENCENT_VERSIONS[service], credential, "", profile)

    def call(action, **request):
        try:
            return parse(sdk.call(action, request))["Response"]
        except TencentCloudSDKException as error:
            raise Refused(error.code) from error

    return call


class _PlainConnection(HTTPConnection):
    """Stands in for the SDK's own, which speaks only HTTPS and counts what it sends."""

    request_length = 0


def tencent_legacy(sandbox, **settings):
    usual = {"endpoint": _host(sandbox), "secretId": sandbox.key_id, "secretKey": sandbox.secret}
    sdk = LegacyClient(usual | settings)
    sdk.apiRequest.conn = _PlainConnection(_host(sandbox))

    def call(action, **request):
        reply = parse(sdk.call(action, request))
        if reply["code"] != 0:
            raise Refused(reply["code"])
        return reply

    return call


def _kingsoft(client_type, sandbox, region, method, secret):
    loopback = KingsoftHttpProfile(protocol="http", endpoint=_host(sandbox), reqMethod=method)
    credential = KingsoftCredential(sandbox.key_id, secret or sandbox.secret)
    return client_type(credential, region, KingsoftProfile(httpProfile=loopback))


def _kingsoft_reply(send):
    try:
        return parse(send())
    except KsyunSDKException as error:
        # The SDK gives any status but 200 one code of its own, with the body as the message.
        raise Refused(parse(error.message)["Error"]["Code"]) from error


def kingsoft_tags(sandbox, *, region="cn-beijing-6", method="POST", secret=None):
    sdk = _kingsoft(Tagv2Client, sandbox, region, method, secret)

    def call(action, **fields):
        request = getattr(tag_models, f"{action}Request")()
        assert fields.keys() <= vars(request).keys()
        vars(request).update(fields)
        return _kingsoft_reply(lambda: getattr(sdk, action)(request))

    return call


class _QuotaClient(KingsoftClient):
    """The SDK has no client for this service, but its base class signs for any."""

    _apiVersion = "2021-05-19"
    _service = "quota"


def kingsoft_quotas(sandbox):
    sdk = _kingsoft(_QuotaClient, sandbox, "cn-shanghai-3", "POST", None)

    def call(action, **request):
        send = sdk.call_json if action == "CreateQuotaApplication" else sdk.call
        return _kingsoft_reply(lambda: send(action, request))

    return call
