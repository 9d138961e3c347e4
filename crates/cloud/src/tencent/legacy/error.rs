//! Sorts the error codes of API 2.0.

use model::Cause;

/// A code counts as a refusal only when it shows that nothing ran. 5100 says no more than that
/// the operation failed, so the action's own code decides, which opens the message in brackets.
pub(super) fn cause_of(code: i64, message: &str) -> Cause {
    match code {
        4100 | 4104 => Cause::WrongKey,
        4101..=4103 | 4110 | 4300 => Cause::NotPermitted,
        // 4500 also stands for a reused nonce, but ours are random.
        4200 | 4500 => Cause::WrongClock,
        4400 => Cause::Throttled,
        4000 | 4600 | 5000 | 6100 => Cause::Refused,
        5100 if bracketed_code(message).is_some_and(is_project_refusal) => Cause::Refused,
        _ if is_project_refusal(code) => Cause::Refused,
        _ => Cause::VendorFault,
    }
}

fn bracketed_code(message: &str) -> Option<i64> {
    message.trim_start().strip_prefix('(')?.split_once(')')?.0.parse().ok()
}

/// An unknown project or account, too many projects, a name that is taken or missing, or a
/// project that is disabled.
fn is_project_refusal(code: i64) -> bool {
    matches!(code, 1000 | 1006 | 1007 | 1015 | 1036 | 1072 | 9003 | 100_004)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_operation_is_a_refusal_only_with_a_known_code_inside() {
        for (code, message, cause) in [
            (5100, "(1036) taken", Cause::Refused),
            (1036, "taken", Cause::Refused),
            (5100, "(777) novel", Cause::VendorFault),
            (5100, "failed", Cause::VendorFault),
            (5400, "(1036) partly done", Cause::VendorFault),
            (6000, "", Cause::VendorFault),
            (4104, "", Cause::WrongKey),
            (4102, "", Cause::NotPermitted),
            (4500, "", Cause::WrongClock),
            (4400, "", Cause::Throttled),
        ] {
            assert_eq!(cause_of(code, message), cause, "{code} {message}");
        }
    }
}
