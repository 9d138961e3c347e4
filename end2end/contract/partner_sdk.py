"""Tencent's client for the partner service, pointed at the sandbox."""

import time
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from tencentcloud.common.credential import Credential
from tencentcloud.common.exception import TencentCloudSDKException
from tencentcloud.common.profile.client_profile import ClientProfile
from tencentcloud.common.profile.http_profile import HttpProfile
from tencentcloud.intlpartnersmgt.v20220928.intlpartnersmgt_client import IntlpartnersmgtClient

from sdks import Refused
from vendor_model import parse, reply_problems, request_problems

Fields = dict[str, Any]
Call = Callable[..., Fields]

FIRST_PAGE = {"Page": 1, "PageSize": 100}
STRANGER = 999
PASSWORD = "Tr0ub4dor&3"
PHONE = {"CountryCode": "852", "PhoneNum": "55550100"}
NEW_ACCOUNT = PHONE | {
    "AccountType": "company",
    "Mail": "owner@newcomer.example",
    "Password": PASSWORD,
    "ConfirmPassword": PASSWORD,
    "Area": "HK",
    "VerifyCode": "123456",
    "TradeOne": "kghy_01",
    "TradeTwo": "kghy_0101",
}


def client(endpoint: str, key_id: str, secret: str) -> IntlpartnersmgtClient:
    loopback = HttpProfile(protocol="http", endpoint=urlsplit(endpoint).netloc)
    # The breaker would fail over to a real host.
    profile = ClientProfile(httpProfile=loopback, disable_region_breaker=True)
    return IntlpartnersmgtClient(Credential(key_id, secret), "ap-singapore", profile)


def patient_caller(endpoint: str, key_id: str, secret: str) -> Call:
    """Holds each request and reply to the vendor's model, and waits out a rate limit."""
    sdk = client(endpoint, key_id, secret)

    def send(action: str, request: Fields) -> Fields:
        try:
            # The SDK's typed methods wrap this one, and then read amounts as floats.
            return parse(sdk.call(action, request))["Response"]
        except TencentCloudSDKException as error:
            raise Refused(error.code) from error

    def call(action: str, **request: Any) -> Fields:
        assert not (problems := request_problems(action, request)), problems
        try:
            response = send(action, request)
        except Refused as refused:
            if refused.args != ("RequestLimitExceeded",):
                raise
            time.sleep(1)
            response = send(action, request)
        assert not (problems := reply_problems(action, response)), problems
        return response

    return call


def invite(partner: Call, email: str, **options: str) -> str:
    """Returns the link's token."""
    link = partner("CreateAndSendClientInvitationMail", Email=email, **options)["InvitationLink"]
    start, token = link.split("=")
    assert start == "https://console.sandbox.example/invitation?RegisterToken"
    return token
