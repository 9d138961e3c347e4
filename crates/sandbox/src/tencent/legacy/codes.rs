//! API 2.0's numeric errors.

use crate::refusal::Refusal;

pub const INVALID_PARAMETER: &str = "4000";
pub const AUTHENTICATION_FAILED: &str = "4100";
pub const NO_SUCH_KEY: &str = "4104";
pub const ACCESS_DENIED: &str = "4300";
pub const TOO_MANY_CALLS: &str = "4400";
pub const REPLAY: &str = "4500";
pub const UNSUPPORTED_PROTOCOL: &str = "4600";
pub const NO_SUCH_ACTION: &str = "6100";

pub const NO_SUCH_PROJECT: &str = "1000";
pub const TOO_MANY_PROJECTS: &str = "1015";
pub const NAME_TAKEN: &str = "1036";
pub const PROJECT_DISABLED: &str = "1072";
pub const NO_NAME: &str = "9003";

const OPERATION_FAILED: i64 = 5100;
const INTERNAL_ERROR: i64 = 6000;

/// `code` holds only the common errors. An action's own goes in brackets before the message.
pub fn as_sent(Refusal { code, message }: Refusal) -> (i64, String) {
    match code.parse() {
        Ok(common @ 4000..7000) => (common, message),
        Ok(_) => (OPERATION_FAILED, format!("({code}) {message}")),
        // A fault that was injected for every action may carry another API's code.
        Err(_) => (INTERNAL_ERROR, format!("{code}: {message}")),
    }
}
