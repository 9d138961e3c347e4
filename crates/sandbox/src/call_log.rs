use std::collections::{BTreeMap, VecDeque};

use serde::Serialize;
use serde_json::value::RawValue;

const MAX_CALLS: usize = 10_000;
const MAX_LOGGED_BYTES: usize = 16 * 1024;
const ACTION_WITH_PASSWORDS: &str = "CreateAccount";
const REDACTED: &str = r#""[redacted]""#;

/// A call that reached the sandbox, whether or not it was executed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Call {
    pub action: String,
    /// As it was sent, up to 16 KiB and without passwords. For a GET, this is the query.
    pub body: String,
    /// The vendor code that the call was refused with.
    pub error: Option<String>,
}

#[derive(Default)]
pub struct CallLog(VecDeque<Call>);

impl CallLog {
    pub fn record(&mut self, action: &str, body: &[u8], error: Option<&str>) {
        if self.0.len() == MAX_CALLS {
            self.0.pop_front();
        }
        self.0.push_back(Call {
            action: beginning(action.as_bytes()),
            body: match action {
                ACTION_WITH_PASSWORDS => beginning(&without_passwords(body).unwrap_or_default()),
                _ => beginning(body),
            },
            error: error.map(str::to_owned),
        });
    }

    pub fn calls(&self) -> Vec<Call> {
        self.0.iter().cloned().collect()
    }
}

/// Fails on a body that is no JSON object, in which a password could be anywhere.
fn without_passwords(body: &[u8]) -> serde_json::Result<Vec<u8>> {
    let mut values: BTreeMap<String, &RawValue> = serde_json::from_slice(body)?;
    for (name, value) in &mut values {
        if name.to_lowercase().contains("password") {
            *value = serde_json::from_str(REDACTED)?;
        }
    }
    serde_json::to_vec(&values)
}

fn beginning(bytes: &[u8]) -> String {
    String::from_utf8_lossy(&bytes[..bytes.len().min(MAX_LOGGED_BYTES)]).into_owned()
}
