//! The vendor lists no invitations, so only those sent from here can be followed.

use std::time::Duration;

use access::prelude::*;
use cloud::{Priority, tencent::partner::invitation_token};
use model::{Page, Paging, Tier};
use platform::{form::Form, jobs::uninterrupted};
use serde::Deserialize;
use workflow::changes::Change;

use super::refusals::beside_its_field;
use crate::{CreditDesk, CreditProblem};

/// How long a link works. The vendor remembers it for twice as long.
pub const INVITATION_DAYS: u64 = 30;
const LIFETIME: Duration = Duration::from_hours(24 * INVITATION_DAYS);
const MAX_URL_CHARS: usize = 500;

#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedInvitation {
    #[form(hidden)]
    pub tier: Tier,
    pub email: String,
    /// Where a sub-reseller's papers are. It may be blank.
    #[serde(default)]
    pub material_url: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Invitation {
    pub tier: Tier,
    pub email: String,
    pub sender: String,
    pub sent_at: Timestamp,
    /// Whoever has it can apply, so it is given only while it works, and only to those who may invite.
    pub link: Option<String>,
    pub state: InvitationState,
    /// Of whoever used it.
    pub uin: Option<Uin>,
    /// When it came to its state, if that is known.
    pub since: Option<Timestamp>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InvitationState {
    /// The vendor's answer was lost, so the mail may or may not have gone.
    Unconfirmed,
    Sent,
    Expired,
    Applied,
    Rejected,
    Joined,
    Other(i64),
}

impl CreditDesk {
    pub async fn invite(
        &self,
        actor: &Actor,
        connection: &str,
        typed: &TypedInvitation,
    ) -> Result<()> {
        let on = self.connection_to_onboard(actor, connection).await?;
        let (mut checks, tier) = (Checks::default(), typed.tier);
        let email = checks.field(TypedInvitation::EMAIL, input::email(&typed.email));
        let material_url = match input::line(&typed.material_url, MAX_URL_CHARS) {
            Ok(url) if !url.is_empty() && tier == Tier::Customer => {
                Err(CreditProblem::OnlyForSubResellers.into())
            }
            checked => checked,
        };
        let material_url = checks.field(TypedInvitation::MATERIAL_URL, material_url);
        let (email, material_url) = email.zip(material_url).ok_or_else(|| checks.into_error())?;

        let partner = self.connections.partner(on.id, Priority::Person).await?;
        let action =
            if tier == Tier::Customer { Action::InviteCustomer } else { Action::InviteSubReseller };
        let (change, desk, sender) =
            (Change::new(actor, &on, action, &email), self.clone(), actor.name().to_owned());
        uninterrupted(async move {
            let to = email.clone();
            let invite = async move { partner.invite(tier, &to, &material_url).await };
            let sent = desk.workflow.send_single(change, invite).await;
            if sent.as_ref().err().is_none_or(Error::may_have_run) {
                let link = sent.as_ref().ok();
                let insert = sql!(
                    "INSERT INTO invitations (connection_id, tier, email, sender, sent_at, link, token)
                     VALUES (?, ?, ?, ?, ?, ?, ?)",
                    on.id,
                    tier,
                    email,
                    sender,
                    desk.now(),
                    link,
                    link.and_then(|link| invitation_token(link)),
                );
                insert.run(&desk.db).await?;
            }
            sent.map(drop).map_err(beside_its_field)
        })
        .await
    }

    /// As last read, newest first.
    pub async fn invitations(
        &self,
        actor: &Actor,
        connection: &str,
        paging: Paging,
    ) -> Result<Page<Invitation>> {
        let id = self.connections.connection(actor, connection).await?.id;
        let all = sql!(
            "SELECT *, CASE WHEN sent_at < ? THEN 1 ELSE 0 END AS is_old FROM invitations WHERE connection_id = ?",
            self.now() - LIFETIME,
            id
        );
        let page: Page<Invitation> =
            all.page(sql!("ORDER BY ordinal DESC"), paging, &self.db).await?;
        let may_invite = actor.can(Permission::EditCustomers);
        Ok(page.map(|one| Invitation { link: one.link.filter(|_| may_invite), ..one }))
    }

    pub async fn refresh_invitations(&self, actor: &Actor, connection: &str) -> Result<()> {
        self.read_invitations(self.connections.connection(actor, connection).await?.id).await
    }

    /// Asks about those that can still change, if there are any.
    pub(crate) async fn read_invitations(&self, connection_id: i64) -> Result<()> {
        let open = sql!(
            "SELECT token FROM invitations
             WHERE connection_id = ? AND token IS NOT NULL AND bound_at IS NULL AND sent_at > ?",
            connection_id,
            self.now() - 2 * LIFETIME
        );
        let tokens: Vec<String> = open.all(&self.db).await?;
        if tokens.is_empty() {
            return Ok(());
        }
        let partner = self.connections.partner(connection_id, Priority::Person).await?;
        let uses = partner.invitation_uses(&tokens).await?;
        let mut tx = self.db.write().await?;
        for one in uses {
            let update = sql!(
                "UPDATE invitations SET status_code = ?, uin = ?, used_at = ?, bound_at = ?
                 WHERE connection_id = ? AND token = ? AND bound_at IS NULL",
                one.status_code,
                one.used_by,
                one.used_at,
                one.bound_at,
                connection_id,
                one.token,
            );
            update.run(&mut tx).await?;
        }
        tx.commit().await
    }
}

impl FromRow for Invitation {
    fn from_row(row: &Row) -> Result<Self> {
        let (link, sent_at): (Option<String>, Timestamp) = (row.get("link")?, row.get("sent_at")?);
        let [bound_at, rejected_at]: [Option<Timestamp>; 2] =
            [row.get("bound_at")?, row.get("rejected_at")?];
        let (state, since) = match row.get("status_code")? {
            _ if bound_at.is_some() => (InvitationState::Joined, bound_at),
            _ if rejected_at.is_some() => (InvitationState::Rejected, rejected_at),
            _ if link.is_none() => (InvitationState::Unconfirmed, None),
            None | Some(1) if row.get("is_old")? => {
                (InvitationState::Expired, Some(sent_at + LIFETIME))
            }
            None | Some(1) => (InvitationState::Sent, None),
            Some(2) => (InvitationState::Applied, row.get("used_at")?),
            Some(code) => (InvitationState::Other(code), None),
        };
        Ok(Self {
            tier: row.get("tier")?,
            email: row.get("email")?,
            sender: row.get("sender")?,
            sent_at,
            link: link.filter(|_| state == InvitationState::Sent),
            state,
            uin: row.get("uin")?,
            since,
        })
    }
}
