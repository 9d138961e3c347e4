use std::collections::VecDeque;

use serde::Serialize;

const MAX_CALLS: usize = 10_000;
const MAX_LOGGED_BYTES: usize = 16 * 1024;

/// A call that reached the sandbox, whether or not it was executed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Call {
    pub action: String,
    /// As it was sent, up to 16 KiB. For a GET, this is the query.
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
            body: beginning(body),
            error: error.map(str::to_owned),
        });
    }

    pub fn calls(&self) -> Vec<Call> {
        self.0.iter().cloned().collect()
    }
}

fn beginning(bytes: &[u8]) -> String {
    String::from_utf8_lossy(&bytes[..bytes.len().min(MAX_LOGGED_BYTES)]).into_owned()
}
