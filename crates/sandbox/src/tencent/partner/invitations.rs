//! Inviting a customer or a sub-reseller by email. No mail is sent.

use jiff::Timestamp;

use super::{PARTNER_ONLY, access, contacts};
use crate::{
    json::{Fields, Json, fields},
    onboarding::{Invitation, Relation},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        parameters::Parameters,
    },
};

const LINK_START: &str = "https://console.sandbox.example/invitation?RegisterToken=";
const MAX_TOKENS: usize = 100;
/// The sandbox's own bound.
const MAX_URL_BYTES: usize = 2048;

pub const ACTIONS: &[Action] = &[
    Action {
        name: "CreateAndSendClientInvitationMail",
        per_second: 1,
        roles: PARTNER_ONLY,
        parameters: &["Email", "InvitationRole", "MaterialUrl"],
        handler: invite,
    },
    Action {
        name: "QueryInvitationInfo",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &["InvitationToken"],
        handler: query_invitation_info,
    },
];

fn invite(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    access::require_allowlist(context)?;
    let email: String = parameters.required("Email")?;
    if !contacts::is_email(&email) {
        let message = "Email is not an address.";
        return Err(Refusal::new("InvalidParameter.MailFormatIncorrect", message));
    }
    let material_url = parameters.text("MaterialUrl")?;
    if material_url.len() > MAX_URL_BYTES {
        return Err(Refusal::invalid_value("MaterialUrl is too long."));
    }
    let relation = match parameters.choice("InvitationRole", &["Client", "SubAgent"])? {
        Some("SubAgent") => access::require_distributor(context).map(|()| Relation::SubReseller)?,
        _ => Relation::Customer,
    };
    let token = context.onboarding.invitations.send(email, relation, material_url, context.now)?;
    Ok(fields! { "InvitationLink": format!("{LINK_START}{token}") })
}

fn query_invitation_info(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    access::require_allowlist(context)?;
    let tokens: Vec<String> = parameters.required("InvitationToken")?;
    if !(1..=MAX_TOKENS).contains(&tokens.len()) {
        let message = format!("InvitationToken holds 1 to {MAX_TOKENS} tokens.");
        return Err(Refusal::invalid_value(message));
    }
    let invitations = &context.onboarding.invitations;
    let known = tokens.iter().filter_map(|token| invitations.find(token, context.now));
    Ok(fields! { "InvitationInfo": Json::objects(known.map(row)) })
}

/// What is not known yet is empty or 0. The vendor shows no unused invitation.
fn row(invitation: &Invitation) -> Fields {
    let time = |at: Option<Timestamp>| at.map_or(Json::from(""), Json::from);
    let (user, used_at) = invitation.used.unzip();
    fields! {
        "InvitationToken": invitation.token.clone(),
        "CreateTime": invitation.created_at,
        "Status": if user.is_some() { 2 } else { 1 },
        "UseTime": time(used_at),
        "ClientUin": user.map_or(0, |uin| uin.number()),
        "ClientMail": user.map(|_| contacts::masked_email(&invitation.email)).unwrap_or_default(),
        "ClientType": if invitation.relation == Relation::SubReseller { 1 } else { 2 },
        "BindTime": time(invitation.bound_at),
    }
}
