//! Opens the account, finds it if the answer is lost, and gives it its first remark and credit.

use std::time::Duration;

use anyhow::Context;
use cloud::Priority;
use jiff::Timestamp;
use model::{Problem, Tier, Uin, vendor_time};
use secrecy::{ExposeSecret, SecretString};

use super::{SignUp, Stage, refusals::beside_its_field};
use crate::{
    Desk, Error, Result,
    access::Actor,
    audit::{Action, Entry},
    changes::Change,
    connections::Connection,
    credit::{Allocation, CAN_ARRIVE_FOR, CreditChange, Direction},
    customers::{Customer, mirror::CustomerRow},
    db::sql,
    input::{self, Checks, fold},
    jobs::uninterrupted,
    sync::unless_not_permitted,
};

const CODE_DIGITS: usize = 6;
const PASSWORD_CHARS: std::ops::RangeInclusive<usize> = 8..=20;
const PASSWORD_SYMBOLS: &str = "!@#$%^&*()";
/// Longer than all the calls of one attempt can take.
const LEASE: Duration = Duration::from_mins(3);

/// These go to the vendor and nowhere else.
#[derive(Debug, Clone)]
pub struct Credentials {
    pub code: String,
    pub password: SecretString,
    pub confirmation: SecretString,
}

#[derive(Debug)]
pub enum Progress {
    Joined(Box<Joined>),
    /// The sign-up's stage says what is known, and this why no more is.
    Unfinished(Option<Error>),
}

/// The account stands, whatever became of its remark and credit.
#[derive(Debug)]
pub struct Joined {
    pub customer: Customer,
    pub remark: Result<()>,
    pub credit: Result<Option<Allocation>>,
}

impl Desk {
    /// An error means that this request made no account. Repeating it never makes a second.
    pub async fn create_account(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        credentials: Credentials,
    ) -> Result<Progress> {
        self.advance_alone(actor, connection, id, Some(credentials)).await
    }

    /// Finishes a sign-up whose account turns out to exist. It opens none.
    pub async fn look_for_account(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Progress> {
        self.advance_alone(actor, connection, id, None).await
    }

    async fn advance_alone(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        credentials: Option<Credentials>,
    ) -> Result<Progress> {
        let on = self.connection_to_onboard(actor, connection).await?;
        let id = self.sign_up(actor, connection, id).await?.id;
        let (desk, actor) = (self.clone(), actor.clone());
        uninterrupted(async move {
            let lease = desk.wait_for_lease(&format!("sign-up {id}"), LEASE).await?;
            let lease = lease.ok_or(Error::Refused(Problem::SignUpBusy))?;
            let progress = Box::pin(desk.advance(&actor, &on, &id, credentials)).await;
            desk.end_lease(lease).await?;
            progress
        })
        .await
    }

    async fn advance(
        &self,
        actor: &Actor,
        on: &Connection,
        id: &str,
        credentials: Option<Credentials>,
    ) -> Result<Progress> {
        let mut sign_up = self.sign_up(actor, &on.name, id).await?;
        let may_send = sign_up.stage.takes_input();
        // Also when it was not found before: a lost request can arrive late.
        let mut looked = self.look(on, &mut sign_up).await;
        if let Some(credentials) = credentials
            && may_send
            && looked.is_ok()
            && sign_up.uin.is_none()
        {
            Box::pin(self.send(actor, on, &mut sign_up, credentials)).await?;
            looked = self.look(on, &mut sign_up).await;
        }
        let finished = match (looked, sign_up.uin) {
            (Ok(()), Some(uin)) => Box::pin(self.finish(actor, on, &sign_up, uin)).await,
            (looked, _) => looked.map(|()| Progress::Unfinished(None)),
        };
        Ok(finished.unwrap_or_else(|error| Progress::Unfinished(Some(error))))
    }

    async fn send(
        &self,
        actor: &Actor,
        on: &Connection,
        sign_up: &mut SignUp,
        credentials: Credentials,
    ) -> Result<()> {
        let code = credentials.check()?;
        let partner = self.partner(on.id, Priority::Person).await?;
        let before = sign_up.clone();
        (sign_up.stage, sign_up.sent_at) = (Stage::InDoubt, before.sent_at.or(Some(self.now())));
        // Only if the details are still those that were read, which a second tab can change.
        let claim = sql!(
            "UPDATE sign_ups SET stage = ?, sent_at = ? WHERE id = ? AND details = ?",
            sign_up.stage,
            sign_up.sent_at,
            sign_up.id,
            sign_up.details
        );
        if claim.run(&self.db).await? == 0 {
            return Err(Error::Refused(Problem::ChangedMeanwhile));
        }
        let account = before.details.account.clone();
        let change =
            Change::new(actor, on, Action::CreateAccount, &account.name).noting(&account.email);
        let create =
            async move { partner.create_account(&account, &code, &credentials.password).await };
        match self.send_single(change, create).await {
            Ok(uin) => {
                let uin = uin.parse().context("the new account has no UIN")?;
                (sign_up.stage, sign_up.uin) = (Stage::Created, Some(uin));
                self.store_stage(sign_up).await
            }
            Err(error) if error.may_have_run() => Ok(()),
            Err(error) => {
                let error = beside_its_field(error);
                let is_taken = matches!(&error, Error::Invalid(found) if found[0].problem == Problem::EmailRegistered);
                // Most likely by our own lost request, so another address would open a second account.
                if is_taken && before.sent_at.is_some() {
                    sign_up.stage = Stage::Taken;
                    return self.store_stage(sign_up).await;
                }
                self.store_stage(&before).await?;
                Err(error)
            }
        }
    }

    /// Does nothing unless a request is in doubt.
    async fn look(&self, on: &Connection, sign_up: &mut SignUp) -> Result<()> {
        let Some(sent_at) = sign_up.sent_at.filter(|_| sign_up.uin.is_none()) else {
            return Ok(());
        };
        sign_up.uin = self.find_by_email(on, &sign_up.details.account.email, sent_at).await?;
        sign_up.stage = match sign_up.stage {
            _ if sign_up.uin.is_some() => Stage::Created,
            Stage::Taken => Stage::Taken,
            _ => Stage::NotFound,
        };
        self.store_stage(sign_up).await
    }

    /// The customer with exactly this address, if they joined no earlier than the request could run.
    async fn find_by_email(
        &self,
        on: &Connection,
        email: &str,
        sent_at: Timestamp,
    ) -> Result<Option<Uin>> {
        let partner = self.partner(on.id, Priority::Person).await?;
        // The vendor's examples give this time as a bare date too.
        let earliest = sent_at - CAN_ARRIVE_FOR;
        let is_new =
            |at| at >= earliest || vendor_time::start_of(vendor_time::day(earliest)) == Some(at);
        let mut listed = partner.customers_by_email(email).await?;
        listed.retain(|customer| customer.bound_at.is_none_or(is_new));
        let uins = Vec::from_iter(listed.iter().map(|customer| customer.uin));
        let profiles = unless_not_permitted(partner.profiles(&uins).await)?;
        listed.retain(|customer| {
            let profile =
                profiles.iter().find(|one| one.uin == customer.uin && !one.email.is_empty());
            could_be(profile.map_or(&customer.masked_email, |profile| &profile.email), email)
        });
        match listed.as_slice() {
            [] | [_] => Ok(listed.first().map(|customer| customer.uin)),
            _ => Err(Error::Refused(Problem::SeveralAccounts)),
        }
    }

    /// Safe to repeat, and to run days late: it gives only a first remark and a first credit.
    async fn finish(
        &self,
        actor: &Actor,
        on: &Connection,
        sign_up: &SignUp,
        uin: Uin,
    ) -> Result<Progress> {
        let is_repeat = sign_up.stage == Stage::Done;
        if !is_repeat && self.welcome(CustomerRow { connection_id: on.id, uin }).await?.is_none() {
            return Ok(Progress::Unfinished(None));
        }
        let details = &sign_up.details;
        let mut remark = Ok(());
        let has_remark = !self.mirrored_customer(on.id, uin).await?.remark.is_empty();
        if !is_repeat && !has_remark && !details.remark.is_empty() {
            remark = self.set_remark(actor, &on.name, uin, &details.remark).await.map(drop);
        }
        let mut credit = Ok(None);
        if let Some((amount, reason)) = details.credit.clone() {
            let change = CreditChange {
                tier: Tier::Customer,
                uin: uin.to_string(),
                direction: Direction::Add,
                amount: amount.to_string(),
                reason,
            };
            let key = format!("sign-up {}", sign_up.id);
            credit = Box::pin(self.allocate_first_credit(actor, &on.name, &key, &change))
                .await
                .map(Some);
        }
        let customer = self.mirrored_customer(on.id, uin).await?;
        if !is_repeat {
            let mut tx = self.db.write().await?;
            sql!("UPDATE sign_ups SET stage = ? WHERE id = ?", Stage::Done, sign_up.id)
                .run(&mut tx)
                .await?;
            self.audit(&mut tx, Entry::about(&customer, actor, Action::CustomerJoined)).await?;
            tx.commit().await?;
        }
        Ok(Progress::Joined(Box::new(Joined { customer, remark, credit })))
    }

    async fn store_stage(&self, sign_up: &SignUp) -> Result<()> {
        let SignUp { id, stage, sent_at, uin, details, .. } = sign_up;
        let update = sql!(
            "UPDATE sign_ups SET stage = ?, sent_at = ?, uin = ?, details = ? WHERE id = ?",
            stage,
            sent_at,
            uin,
            details,
            id
        );
        update.run(&self.db).await.map(drop)
    }
}

impl Credentials {
    /// Returns the code as the vendor takes it.
    fn check(&self) -> Result<String> {
        let mut checks = Checks::default();
        let code: String =
            input::narrow_digits(&self.code).filter(|c| !c.is_whitespace()).collect();
        let is_code = code.len() == CODE_DIGITS && code.bytes().all(|byte| byte.is_ascii_digit());
        let code = checks.field("code", is_code.then_some(code).ok_or(Problem::NotACode));
        let password = self.password.expose_secret();
        let strong = checks.field("password", check_password(password));
        let is_same = password == self.confirmation.expose_secret();
        let same =
            checks.field("confirmation", is_same.then_some(()).ok_or(Problem::PasswordsDiffer));
        strong.and(same).and(code).ok_or_else(|| checks.into_error())
    }
}

fn check_password(password: &str) -> std::result::Result<(), Problem> {
    let has_every_kind = password.contains(|c: char| c.is_ascii_digit())
        && password.contains(|c: char| c.is_ascii_alphabetic())
        && password.contains(|c| PASSWORD_SYMBOLS.contains(c));
    if !PASSWORD_CHARS.contains(&password.chars().count()) {
        Err(Problem::PasswordLength)
    } else if password.contains(|c: char| c.is_whitespace() || c.is_control()) {
        Err(Problem::PasswordSpace)
    } else {
        has_every_kind.then_some(()).ok_or(Problem::PasswordKinds)
    }
}

/// Whether an address, of which the vendor may have starred out a part, can be this one.
fn could_be(shown: &str, email: &str) -> bool {
    let (shown, email) = (fold(shown), fold(email));
    match shown.split_once('*').zip(shown.rsplit_once('*')) {
        Some(((start, _), (_, end))) => email.starts_with(start) && email.ends_with(end),
        None => shown == email,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_needs_all_three_kinds_and_no_space() {
        for password in ["abcde12!", "ABCDEFGHIJKLMNOPQR1)"] {
            assert_eq!(check_password(password), Ok(()), "{password}");
        }
        for (problem, passwords) in [
            (Problem::PasswordLength, &["abcd12!", "ABCDEFGHIJKLMNOPQRS1)"][..]),
            (Problem::PasswordKinds, &["abcdefg!", "1234567!", "abcde123", "abcde12_"]),
            (Problem::PasswordSpace, &["abc de12!", "abcde12! "]),
        ] {
            for password in passwords {
                assert_eq!(check_password(password), Err(problem), "{password}");
            }
        }
    }

    #[test]
    fn a_masked_address_matches_only_what_it_could_hide() {
        for shown in ["Billing@acme.example", "bill*****@acme.example", "b****g@acme.example"] {
            assert!(could_be(shown, "billing@acme.example"), "{shown}");
        }
        for shown in
            ["e-billing@acme.example", "e-bi*****@acme.example", "bill*****@acme.example.org", ""]
        {
            assert!(!could_be(shown, "billing@acme.example"), "{shown}");
        }
    }
}
