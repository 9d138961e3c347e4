//! Sorts Kingsoft's error codes.

use model::Cause;
use reqwest::StatusCode;

/// The misspellings are the vendor's.
const REFUSALS: &[&str] = &[
    "CannotAttachSameKeyTag",
    "InvalidMethod",
    "InvalidParameterValue",
    "InvalidQueryParameter",
    "MissingParameter",
    "MissingRequiredHeader",
    "NoSuchEntity",
    "Parameters_error",
    "QuotaNotAdjustable",
    "QuotaProductCodeNotExits",
    "QuotaQuotaApplyNotExits",
    "QuotaQuotaIdNotExits",
    "QuotaRegoinIdNotExits",
    "ResourceBindTagCountLimitExceed",
    "ResourceDealCountLimitExceed",
    "ResourceNotExists",
    "ResourceTypeInvalid",
    "TagAlreadyExists",
    "TagDeleteConflict",
    "TagKeyFormatError",
    "TagKeyLimitExceeded",
    "TagNotExists",
    "TagPrefixInvalid",
    "TagSearchCountLimitExceed",
    "TagValueFormatError",
    "TagValueLimitExceeded",
];

/// A code counts as a refusal only when it shows that nothing ran. Any other, and any code at
/// all under a 5xx status, leaves the outcome in doubt.
pub(super) fn cause_of(status: StatusCode, code: &str, message: &str) -> Cause {
    match code {
        _ if status.is_server_error() => Cause::VendorFault,
        _ if status == StatusCode::TOO_MANY_REQUESTS => Cause::Throttled,
        // Unlike Tencent's code of this name, it is about the rate of calls.
        "LimitExceeded" => Cause::Throttled,
        // Only the message tells an old signature from a wrong one.
        "SignatureDoesNotMatch" if message.starts_with("Signature expired") => Cause::WrongClock,
        "IncompleteSignature"
        | "InvalidClientTokenId"
        | "MissingAuthenticationToken"
        | "SignatureDoesNotMatch" => Cause::WrongKey,
        "AccessDenied" | "PermissionDenied" => Cause::NotPermitted,
        _ if REFUSALS.contains(&code) => Cause::Refused,
        _ => Cause::VendorFault,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_known_code_without_a_server_error_shows_that_nothing_ran() {
        for (status, code, message, cause) in [
            (400, "TagDeleteConflict", "", Cause::Refused),
            (500, "TagDeleteConflict", "", Cause::VendorFault),
            (500, "QuotaAddQuotaApplyFailed", "", Cause::VendorFault),
            (400, "Novel", "", Cause::VendorFault),
            (429, "Novel", "", Cause::Throttled),
            (409, "LimitExceeded", "", Cause::Throttled),
            (403, "AccessDenied", "", Cause::NotPermitted),
            (403, "SignatureDoesNotMatch", "", Cause::WrongKey),
            (403, "SignatureDoesNotMatch", "Signature expired: 20260101", Cause::WrongClock),
        ] {
            let status = StatusCode::from_u16(status).unwrap();
            assert_eq!(cause_of(status, code, message), cause, "{status} {code}");
        }
    }
}
