//! The ways to become a customer or a sub-reseller: by invitation and review, or with a code sent
//! to a phone.

mod invitations;
mod phone_codes;
#[cfg(test)]
mod tests;

use jiff::{SignedDuration, Timestamp};
use model::Uin;

pub use self::{
    invitations::{Invitation, Invitations},
    phone_codes::{PhoneCodes, VERIFY_CODE},
};
use crate::{
    Customer, SubReseller,
    books::{Account, Books},
};

/// How long each seeded applicant has been waiting.
const CUSTOMER_WAITING_HOURS: [i64; 3] = [77, 29, 3];
const SUB_RESELLER_WAITING_HOURS: [i64; 2] = [125, 20];

/// What an account is to the partner, or asks to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Customer,
    SubReseller,
}

pub struct Applicant {
    pub account: Account,
    pub relation: Relation,
    pub applied_at: Timestamp,
    pub material_url: String,
}

pub struct Onboarding {
    /// Oldest first.
    applicants: Vec<Applicant>,
    pub invitations: Invitations,
    pub phone_codes: PhoneCodes,
}

impl Onboarding {
    pub fn seeded(seed: u64, books: &mut Books, now: Timestamp) -> Self {
        let mut waiting = CUSTOMER_WAITING_HOURS.map(|hours| (Relation::Customer, hours)).to_vec();
        if books.is_distributor {
            waiting.extend(SUB_RESELLER_WAITING_HOURS.map(|hours| (Relation::SubReseller, hours)));
        }
        let applicants = waiting.into_iter().filter_map(|(relation, hours)| {
            let account = books.open_account()?;
            let material_url = match relation {
                Relation::Customer => String::new(),
                Relation::SubReseller => {
                    format!("https://files.sandbox.example/applications/{}.pdf", account.uin)
                }
            };
            let applied_at = now.checked_sub(SignedDuration::from_hours(hours)).ok()?;
            Some(Applicant { account, relation, applied_at, material_url })
        });
        Self {
            applicants: applicants.collect(),
            invitations: Invitations::new(seed),
            phone_codes: PhoneCodes::default(),
        }
    }

    /// Oldest first.
    pub fn pending(&self, relation: Relation) -> Vec<&Applicant> {
        self.applicants.iter().filter(|applicant| applicant.relation == relation).collect()
    }

    pub fn emails(&self) -> impl Iterator<Item = &str> {
        self.applicants.iter().map(|applicant| applicant.account.email.as_str())
    }

    /// `None` unless the latest invitation to that address can still be used.
    pub fn accept_invitation(
        &mut self,
        books: &mut Books,
        email: &str,
        name: &str,
        now: Timestamp,
    ) -> Option<Uin> {
        let invitation = self.invitations.usable(email, now)?;
        let (name, email) = (name.to_owned(), invitation.email.clone());
        let account = Account { name, email, ..books.open_account()? };
        let uin = account.uin;
        invitation.used = Some((uin, now));
        self.applicants.push(Applicant {
            account,
            relation: invitation.relation,
            applied_at: now,
            material_url: invitation.material_url.clone(),
        });
        Some(uin)
    }

    /// Takes an application out of the queue, which is all that a rejection does.
    pub fn take(&mut self, relation: Relation, uin: i64) -> Option<Applicant> {
        let position = self.applicants.iter().position(|applicant| {
            applicant.relation == relation && applicant.account.uin.number() == uin
        })?;
        Some(self.applicants.remove(position))
    }

    pub fn admit(&mut self, books: &mut Books, applicant: Applicant, now: Timestamp) {
        let Applicant { account, relation, .. } = applicant;
        self.invitations.record_binding(account.uin, now);
        match relation {
            Relation::Customer => {
                books.insert(Customer { verified: true, ..Customer::new(account, now) });
            }
            Relation::SubReseller => books.insert_sub_reseller(SubReseller::new(account, now)),
        }
    }
}
