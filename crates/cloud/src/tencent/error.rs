//! Sorts Tencent's error codes.

use model::Cause;

/// What follows `FailedOperation.` in the codes that name a rule which the request broke.
const DOCUMENTED_REFUSALS: &[&str] = &[
    "AccountTypeNotCompany",
    "BalanceInsufficient",
    "BindOrganizationAccount",
    "ClientBalanceIsLessOrEqualZero",
    "ClientBuySP",
    "ClientCreateShareUnit",
    "ClientJoinShareUnit",
    "ClientNotApply",
    "ExceedMaxBindCount",
    "InvalidSubAgentUin",
    "MailIsRegistered",
    "OrganizationProjectNotEmpty",
    "PhoneBindUpper",
    "ProjectCountError",
    "ProjectNumExceed",
    "ProjectQuotaNotEmpty",
    "ProjectResourceNotEmpty",
    "RealNameInApproval",
    "RealNameNotCompleted",
    "RealNameReject",
    "RealNameTypeIllegal",
    "ResellerNotApply",
    "SendMailLimit180",
    "SendVerifyCodeLimit",
    "SendVerifyCodeLimit60",
    "TradeInfoIncorrect",
    "UinAlreadyKA",
    "UinAppliedAgent",
    "UinInvalid",
    "VerificationCodeIllegal",
];

/// A code counts as a refusal only when it shows that nothing ran. Any other, including a bare
/// `FailedOperation` and codes that are new to us, leaves the outcome in doubt.
pub(super) fn cause_of(code: &str) -> Cause {
    match code.split_once('.').unwrap_or((code, "")) {
        ("RequestLimitExceeded", _) => Cause::Throttled,
        ("AuthFailure", "SignatureExpire") => Cause::WrongClock,
        ("AuthFailure", "UnauthorizedOperation")
        | ("FailedOperation", "UinNotAgent" | "UinNotReseller")
        | ("UnauthorizedOperation" | "IpInBlacklist" | "IpNotInWhitelist", _) => {
            Cause::NotPermitted
        }
        ("AuthFailure", _) => Cause::WrongKey,
        ("FailedOperation", reason) if DOCUMENTED_REFUSALS.contains(&reason) => Cause::Refused,
        ("OperationDenied", "")
        | (
            "ActionOffline"
            | "InvalidAction"
            | "InvalidParameter"
            | "InvalidParameterValue"
            | "InvalidRequest"
            | "LimitExceeded"
            | "MissingParameter"
            | "NoSuchProduct"
            | "NoSuchVersion"
            | "RequestSizeLimitExceeded"
            | "ResourceInUse"
            | "ResourceInsufficient"
            | "ResourceNotFound"
            | "UnknownParameter"
            | "UnsupportedOperation"
            | "UnsupportedProtocol"
            | "UnsupportedRegion",
            _,
        ) => Cause::Refused,
        _ => Cause::VendorFault,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_documented_failed_operation_is_a_refusal() {
        for known in ["OrganizationProjectNotEmpty", "ProjectCountError", "ProjectQuotaNotEmpty"] {
            assert_eq!(cause_of(&format!("FailedOperation.{known}")), Cause::Refused);
        }
        for code in ["FailedOperation", "FailedOperation.Novel", "InternalError.DatabaseError"] {
            assert_eq!(cause_of(code), Cause::VendorFault);
        }
    }
}
