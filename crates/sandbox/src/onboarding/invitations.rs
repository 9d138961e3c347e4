use jiff::{SignedDuration, Timestamp};
use model::Uin;

use super::Relation;
use crate::{dice::Dice, refusal::Refusal};

const BETWEEN_MAILS: SignedDuration = SignedDuration::from_mins(3);
const USABLE_FOR: SignedDuration = SignedDuration::from_hours(30 * 24);
const KEPT_FOR: SignedDuration = SignedDuration::from_hours(60 * 24);
/// The sandbox's own bound.
const MAX_KEPT: usize = 10_000;
const TOKEN_DIGITS: usize = 32;

pub struct Invitation {
    pub token: String,
    pub email: String,
    pub relation: Relation,
    pub material_url: String,
    pub created_at: Timestamp,
    /// By whom, and when.
    pub used: Option<(Uin, Timestamp)>,
    pub bound_at: Option<Timestamp>,
}

impl Invitation {
    fn age(&self, now: Timestamp) -> SignedDuration {
        now.duration_since(self.created_at)
    }
}

pub struct Invitations {
    /// Oldest first.
    sent: Vec<Invitation>,
    tokens: Dice,
}

impl Invitations {
    pub fn new(seed: u64) -> Self {
        Self { sent: Vec::new(), tokens: Dice::new(seed, "invitation tokens", &[]) }
    }

    /// Returns the token.
    pub fn send(
        &mut self,
        email: String,
        relation: Relation,
        material_url: String,
        now: Timestamp,
    ) -> Result<String, Refusal> {
        self.sent.retain(|invitation| invitation.age(now) <= KEPT_FOR);
        if self.latest(&email).is_some_and(|latest| latest.age(now) < BETWEEN_MAILS) {
            let message = "This address was invited within the last three minutes.";
            return Err(Refusal::new("FailedOperation.SendMailLimit180", message));
        }
        if self.sent.len() >= MAX_KEPT {
            return Err(Refusal::new("LimitExceeded", "The sandbox holds no more invitations."));
        }
        let token = self.tokens.hex(TOKEN_DIGITS);
        self.sent.push(Invitation {
            token: token.clone(),
            email,
            relation,
            material_url,
            created_at: now,
            used: None,
            bound_at: None,
        });
        Ok(token)
    }

    pub fn find(&self, token: &str, now: Timestamp) -> Option<&Invitation> {
        self.sent.iter().find(|one| one.token == token && one.age(now) <= KEPT_FOR)
    }

    pub(super) fn usable(&mut self, email: &str, now: Timestamp) -> Option<&mut Invitation> {
        self.latest(email).filter(|latest| latest.used.is_none() && latest.age(now) <= USABLE_FOR)
    }

    pub(super) fn record_binding(&mut self, uin: Uin, now: Timestamp) {
        let is_theirs = |one: &&mut Invitation| one.used.is_some_and(|(user, _)| user == uin);
        if let Some(invitation) = self.sent.iter_mut().find(is_theirs) {
            invitation.bound_at = Some(now);
        }
    }

    fn latest(&mut self, email: &str) -> Option<&mut Invitation> {
        self.sent.iter_mut().rfind(|invitation| invitation.email.eq_ignore_ascii_case(email))
    }
}
