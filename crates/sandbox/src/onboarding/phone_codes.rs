use std::collections::HashMap;

use jiff::{SignedDuration, Timestamp};

use crate::refusal::Refusal;

/// The sandbox sends no text message, so its code is always this one.
pub const VERIFY_CODE: &str = "123456";

const BETWEEN_SENDS: SignedDuration = SignedDuration::from_secs(60);
/// The vendor states no lifetime. This is a guess.
const VALID_FOR: SignedDuration = SignedDuration::from_mins(10);
/// The sandbox's own bound.
const MAX_NUMBERS: usize = 10_000;

/// The latest code sent to each number.
#[derive(Default)]
pub struct PhoneCodes(HashMap<String, Sent>);

struct Sent {
    at: Timestamp,
    is_used: bool,
}

impl PhoneCodes {
    pub fn send(&mut self, phone: String, now: Timestamp) -> Result<(), Refusal> {
        self.0.retain(|_, sent| now.duration_since(sent.at) <= VALID_FOR);
        if self.0.get(&phone).is_some_and(|sent| now.duration_since(sent.at) < BETWEEN_SENDS) {
            let message = "This number was sent a code within the last minute.";
            return Err(Refusal::new("FailedOperation.SendVerifyCodeLimit60", message));
        }
        if self.0.len() >= MAX_NUMBERS {
            let message = "Too many codes are outstanding.";
            return Err(Refusal::new("FailedOperation.SendVerifyCodeLimit", message));
        }
        self.0.insert(phone, Sent { at: now, is_used: false });
        Ok(())
    }

    pub fn use_up(&mut self, phone: &str, code: &str, now: Timestamp) -> Result<(), Refusal> {
        let is_live = |sent: &Sent| !sent.is_used && now.duration_since(sent.at) <= VALID_FOR;
        match self.0.get_mut(phone) {
            Some(sent) if code == VERIFY_CODE && is_live(sent) => {
                sent.is_used = true;
                Ok(())
            }
            _ => Err(Refusal::new(
                "FailedOperation.VerificationCodeIllegal",
                "The code is wrong, used or too old.",
            )),
        }
    }
}
