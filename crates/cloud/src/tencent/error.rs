//! Sorts Tencent's error codes.

use model::Cause;

/// A code counts as a refusal only when it shows that nothing ran. Any other, including a bare
/// `FailedOperation` and codes that are new to us, leaves the outcome in doubt.
pub(super) fn cause_of(code: &str) -> Cause {
    match code.split_once('.').unwrap_or((code, "")) {
        ("RequestLimitExceeded", _) => Cause::Throttled,
        ("AuthFailure", "SignatureExpire") => Cause::WrongClock,
        ("AuthFailure", "UnauthorizedOperation")
        | ("FailedOperation", "UinNotAgent")
        | ("UnauthorizedOperation" | "IpInBlacklist" | "IpNotInWhitelist", _) => {
            Cause::NotPermitted
        }
        ("AuthFailure", _) => Cause::WrongKey,
        ("FailedOperation", "UinInvalid")
        | ("OperationDenied", "")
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
