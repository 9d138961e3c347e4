//! What each kind of receiver wants to be sent, and how it says no.

use serde_json::{Value, json};

use crate::{Message, signature};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Preset {
    /// The event itself, for a program.
    Json,
    Slack,
    WeCom,
    Feishu,
}

impl Preset {
    /// Whether the whole text would be shown.
    pub fn fits(self, text: &str) -> bool {
        let max_bytes = match self {
            Self::Json => usize::MAX,
            Self::Slack | Self::Feishu => 4000,
            Self::WeCom => 2048,
        };
        self.inert(text).len() <= max_bytes
    }

    /// A customer's name must not become a link or a mention.
    fn inert(self, text: &str) -> String {
        match self {
            Self::Json => text.to_owned(),
            Self::Slack => text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
            // These have no way to escape their tags.
            Self::WeCom | Self::Feishu => text.replace('<', "＜").replace('>', "＞"),
        }
    }

    pub(crate) fn body(self, message: &Message, secret: Option<&str>) -> Value {
        let text = self.inert(&message.text);
        match self {
            Self::Json => message.event.clone(),
            Self::Slack => json!({ "text": text, "mrkdwn": false, "unfurl_links": false }),
            Self::WeCom => json!({ "msgtype": "text", "text": { "content": text } }),
            Self::Feishu => {
                let mut body = json!({ "msg_type": "text", "content": { "text": text } });
                if let Some(secret) = secret {
                    let timestamp = message.sent_at.as_second();
                    body["timestamp"] = timestamp.to_string().into();
                    body["sign"] = signature::feishu(secret, timestamp).into();
                }
                body
            }
        }
    }

    /// WeCom and Feishu refuse with HTTP 200 and a code in the body.
    pub(crate) fn accepts(self, reply: &[u8]) -> bool {
        let is_zero = |fields: &[&str]| {
            let reply: Value = serde_json::from_slice(reply).unwrap_or_default();
            fields.iter().find_map(|field| reply.get(field)).is_some_and(|code| code == 0)
        };
        match self {
            Self::Json | Self::Slack => true,
            Self::WeCom => is_zero(&["errcode"]),
            Self::Feishu => is_zero(&["code", "StatusCode"]),
        }
    }
}
