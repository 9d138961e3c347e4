//! A new customer's form between its steps, and the SMS code that it waits for.

use std::time::Duration;

use access::prelude::*;
use cloud::Priority;
use connections::Connection;
use model::{Remedy, VendorFailure};
use platform::{Marked, db::stored_as_text, input::fold};
use workflow::{
    changes::Change,
    once::{Lifecycle, Step},
};

use super::{Country, Details, Industry, TypedCustomer, refusals::beside_its_field};
use crate::{CreditDesk, CreditProblem};

const BETWEEN_CODES: Duration = Duration::from_secs(60);
const KEPT_FOR: Duration = Duration::from_hours(7 * 24);
const MAX_ID_CHARS: usize = 64;
const MAX_LISTED: i64 = 50;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Stage {
    /// It waits for the code and a password.
    Open,
    /// A request may have run. None is sent until the account has been looked for.
    InDoubt,
    /// It was looked for and is not there, so it may be tried again.
    NotFound,
    /// After a request in doubt, the vendor says that the address is registered. It is not listed.
    Taken,
    /// The account exists, and has yet to be found among the partner's customers.
    Created,
    Done,
}
stored_as_text!(Stage);

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct SignUp {
    pub id: String,
    pub details: Details,
    pub stage: Stage,
    pub created_at: Timestamp,
    pub code_sent_at: Option<Timestamp>,
    pub(super) sent_at: Option<Timestamp>,
    pub uin: Option<Uin>,
}

impl Lifecycle for Stage {
    const COLUMN: &str = "stage";

    fn may_become(self) -> &'static [Self] {
        use Stage::*;
        match self {
            // Another tab may give it a new address while the old one is being looked for.
            Open | NotFound => &[Open, InDoubt, NotFound, Created],
            // A refusal puts it back where it was.
            InDoubt => &[Created, Taken, NotFound, Open],
            Taken => &[Taken, Created],
            Created => &[Done],
            Done => &[],
        }
    }
}

impl Stage {
    pub fn takes_input(self) -> bool {
        matches!(self, Self::Open | Self::NotFound)
    }
}

impl SignUp {
    pub fn seconds_until_next_code(&self, now: Timestamp) -> usize {
        let left = self.code_sent_at.map(|at| now.duration_until(at + BETWEEN_CODES).as_millis());
        usize::try_from(left.unwrap_or_default()).unwrap_or_default().div_ceil(1000)
    }
}

impl Details {
    pub fn whole_phone(&self) -> String {
        format!("+{} {}", self.account.country.dialling_code, self.account.phone)
    }
}

impl Marked for SignUp {
    fn marked(&self) -> impl std::fmt::Debug {
        &self.details
    }
}

impl CreditDesk {
    /// Live.
    pub async fn sign_up_choices(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<(Vec<Country>, Vec<Industry>)> {
        let id = self.connection_to_onboard(actor, connection).await?.id;
        let partner = self.connections.partner(id, Priority::Person).await?;
        Ok(tokio::try_join!(partner.countries(), partner.industries())?)
    }

    /// Stores the first step under the form's own `id`, and has a code sent unless that number has one.
    /// Returns the failure, if it is not known whether that code went.
    pub async fn save_sign_up(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        typed: &TypedCustomer,
    ) -> Result<Option<VendorFailure>> {
        let on = self.connection_to_onboard(actor, connection).await?;
        let id = input::required_line(id, MAX_ID_CHARS).map_err(Error::Refused)?;
        let (countries, industries) = self.sign_up_choices(actor, connection).await?;
        self.store_details(actor, &on, &id, &typed.check(&countries, &industries)?).await?;
        let sign_up = self.sign_up(actor, connection, &id).await?;
        if sign_up.code_sent_at.is_some() {
            return Ok(None);
        }
        self.send_code(actor, &on, &sign_up).await
    }

    /// Returns the failure, if it is not known whether it went.
    pub async fn send_code_again(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Option<VendorFailure>> {
        let on = self.connection_to_onboard(actor, connection).await?;
        let sign_up = self.sign_up(actor, connection, id).await?;
        match sign_up.seconds_until_next_code(self.now()) {
            _ if !sign_up.stage.takes_input() => Err(Error::refused(CreditProblem::SignUpSent)),
            0 => self.send_code(actor, &on, &sign_up).await,
            limit => Err(Error::refused(CreditProblem::CodeJustSent { limit })),
        }
    }

    /// Only its author sees one, since whoever finishes it asks for its credit.
    pub async fn sign_up(&self, actor: &Actor, connection: &str, id: &str) -> Result<SignUp> {
        let on = self.connection_to_onboard(actor, connection).await?;
        let found = sign_ups_of(actor, &on).then(sql!("AND id = ?", id)).optional(&self.db).await?;
        found.ok_or(Error::not_found(CreditProblem::NoSuchSignUp))
    }

    /// The actor's own, newest first.
    pub async fn unfinished_sign_ups(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<Vec<SignUp>> {
        let on = self.connections.connection(actor, connection).await?;
        let unfinished = sql!("AND stage <> 'done' ORDER BY created_at DESC LIMIT ?", MAX_LISTED);
        sign_ups_of(actor, &on).then(unfinished).all(&self.db).await
    }

    /// Forgets the form. An account that it made stays.
    pub async fn discard_sign_up(&self, actor: &Actor, connection: &str, id: &str) -> Result<()> {
        let id = self.sign_up(actor, connection, id).await?.id;
        sql!("DELETE FROM sign_ups WHERE id = ?", id).run(&self.db).await.map(drop)
    }

    pub async fn sweep_sign_ups(&self) -> Result<()> {
        let old = sql!("DELETE FROM sign_ups WHERE created_at < ?", self.now() - KEPT_FOR);
        old.run(&self.db).await.map(drop)
    }

    pub(super) async fn connection_to_onboard(
        &self,
        actor: &Actor,
        name: &str,
    ) -> Result<Connection> {
        actor.require(Permission::EditCustomers)?;
        self.connections.connection(actor, name).await
    }

    async fn store_details(
        &self,
        actor: &Actor,
        on: &Connection,
        id: &str,
        details: &Details,
    ) -> Result<()> {
        let mut tx = self.db.write().await?;
        let (email, phone, now) = (fold(&details.account.email), details.whole_phone(), self.now());
        let earlier: Option<SignUp> =
            sign_ups_of(actor, on).then(sql!("AND id = ?", id)).optional(&mut tx).await?;
        if earlier.as_ref().is_some_and(|earlier| !earlier.stage.takes_input()) {
            return Err(Error::refused(CreditProblem::SignUpSent));
        }
        if earlier.as_ref().is_none_or(|earlier| earlier.details != *details) {
            actor.require_unchanged(&earlier)?;
        }
        let same_address = earlier.as_ref().filter(|old| fold(&old.details.account.email) == email);
        let sent_at = same_address.and_then(|earlier| earlier.sent_at);
        let taken = sql!(
            "SELECT uin FROM customers WHERE connection_id = ? AND folded_email = ?",
            on.id,
            platform::text::folded(&email)
        );
        // After a request in doubt, that customer may be this very one.
        if sent_at.is_none() && taken.exists(&mut tx).await? {
            return Err(Error::invalid(TypedCustomer::EMAIL, CreditProblem::EmailRegistered));
        }
        let latest_code = sql!(
            "SELECT MAX(code_sent_at) FROM sign_ups WHERE phone = ?
                 AND (id = ? OR (code_sent_at > ? AND stage IN ('open', 'not_found')))",
            phone,
            id,
            now - BETWEEN_CODES,
        );
        let code_sent_at: Option<Timestamp> = latest_code.one(&mut tx).await?;
        if let Some(earlier) = &earlier {
            let stage = same_address.map_or(Stage::Open, |earlier| earlier.stage);
            let columns = sql!(
                "details = ?, phone = ?, code_sent_at = ?, sent_at = ?",
                details,
                phone,
                code_sent_at,
                sent_at
            );
            Step::new("sign_ups", earlier.stage, stage).setting(columns).take(id, &mut tx).await?;
        } else {
            let insert = sql!(
                "INSERT INTO sign_ups (id, connection_id, author, details, phone, stage, created_at, code_sent_at)
                 VALUES (?, ?, ?, ?, ?, 'open', ?, ?) ON CONFLICT DO NOTHING",
                id,
                on.id,
                actor.name(),
                details,
                phone,
                now,
                code_sent_at,
            );
            insert.run(&mut tx).await?;
        }
        tx.commit().await
    }

    async fn send_code(
        &self,
        actor: &Actor,
        on: &Connection,
        sign_up: &SignUp,
    ) -> Result<Option<VendorFailure>> {
        let partner = self.connections.partner(on.id, Priority::Person).await?;
        let (account, phone) = (sign_up.details.account.clone(), sign_up.details.whole_phone());
        let change = Change::new(actor, on, Action::SendCode, &account.name).noting(&phone);
        let sent = self
            .workflow
            .send_single(change, async move { partner.send_code(&account).await })
            .await;
        let doubt = match sent {
            Ok(_) => None,
            // The code may well arrive.
            Err(Error::Vendor(failure)) if failure.remedy() == Remedy::FindOut => Some(failure),
            Err(error) => return Err(beside_its_field(error)),
        };
        let note = sql!(
            "UPDATE sign_ups SET code_sent_at = ? WHERE id = ? AND phone = ?",
            self.now(),
            sign_up.id,
            phone
        );
        note.run(&self.db).await.map(|_| doubt)
    }
}

/// After a restore. Each account is then looked for before another is opened.
pub async fn doubt_sign_ups(taken_at: Timestamp, tx: &mut Tx) -> Result<()> {
    for stage in [Stage::Open, Stage::NotFound] {
        let doubt = Step::new("sign_ups", stage, Stage::InDoubt);
        doubt
            .setting(sql!("sent_at = COALESCE(sent_at, ?)", taken_at))
            .take_where(sql!("1 = 1"), tx)
            .await?;
    }
    Ok(())
}

fn sign_ups_of(actor: &Actor, on: &Connection) -> Sql {
    sql!("SELECT * FROM sign_ups WHERE connection_id = ? AND author = ?", on.id, actor.name())
}
