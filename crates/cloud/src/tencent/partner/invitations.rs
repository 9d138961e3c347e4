use jiff::Timestamp;
use model::{Tier, Uin};
use serde_json::json;
use url::Url;

use super::Partner;
use crate::{
    Receipt, Result,
    record::{Decoded, Record},
    transport::Action,
};

pub(super) const INVITE: Action = Action::write("CreateAndSendClientInvitationMail", 1);
pub(super) const INVITATIONS: Action = Action::read("QueryInvitationInfo", 5);
const MAX_TOKENS_PER_CALL: usize = 100;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InvitationUse {
    pub token: String,
    /// 1 unused, 2 used.
    pub status_code: Option<i64>,
    pub used_by: Option<Uin>,
    pub used_at: Option<Timestamp>,
    pub bound_at: Option<Timestamp>,
}

/// What the vendor knows an invitation by.
pub fn invitation_token(link: &str) -> Option<String> {
    let link = Url::parse(link).ok()?;
    let (_, token) = link.query_pairs().find(|(name, _)| name == "RegisterToken")?;
    Some(token.into_owned()).filter(|token| !token.is_empty())
}

impl Partner {
    /// The receipt's id is the link that the vendor mailed. Only a sub-reseller has `material_url`.
    pub async fn invite(&self, tier: Tier, email: &str, material_url: &str) -> Result<Receipt> {
        let role = match tier {
            Tier::Customer => "Client",
            Tier::SubReseller => "SubAgent",
        };
        let mut parameters = json!({ "Email": email, "InvitationRole": role });
        if !material_url.is_empty() {
            parameters["MaterialUrl"] = material_url.into();
        }
        self.0.call(INVITE, &parameters).await?.receipt_for_new("InvitationLink")
    }

    /// The vendor forgets an invitation after 60 days.
    pub async fn invitation_uses(&self, tokens: &[String]) -> Result<Vec<InvitationUse>> {
        let mut uses = Vec::new();
        for batch in tokens.chunks(MAX_TOKENS_PER_CALL) {
            let reply = self.0.call(INVITATIONS, &json!({ "InvitationToken": batch })).await?;
            uses.extend(reply.rows("InvitationInfo", invitation_use)?);
        }
        Ok(uses)
    }
}

fn invitation_use(row: &Record) -> Decoded<InvitationUse> {
    Ok(InvitationUse {
        token: row.required_text("InvitationToken")?,
        status_code: row.integer("Status"),
        used_by: row.uin("ClientUin").ok(),
        used_at: row.time("UseTime"),
        bound_at: row.time("BindTime"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_token_is_found_among_other_parameters() {
        let token =
            invitation_token("https://x.example/invitation?lang=en&RegisterToken=a%2Bb#top");
        assert_eq!(token.as_deref(), Some("a+b"));
        for link in ["https://x.example/invitation?RegisterToken=", "https://x.example/", "soon"] {
            assert_eq!(invitation_token(link), None, "{link}");
        }
    }
}
