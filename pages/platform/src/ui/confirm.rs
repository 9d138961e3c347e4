//! The field by which a sensitive form asks who is at the keyboard.

use access::CONFIRMED_FOR_MINUTES;
use platform::Result;
use wording::t;

use super::{FieldProblem, TextField};
use crate::{
    prelude::*,
    web::{Draft, Visit},
};

/// Its name, which the form's draft lists as a secret field.
pub const PROOF: &str = "proof";

/// Shows nothing while a recent confirmation holds.
#[component]
pub fn Confirm() -> impl IntoView {
    let Visit { actor, request, .. } = expect_context();
    if actor.is_confirmed() {
        return ().into_any();
    }
    let hint = t!("confirm-hint", minutes = CONFIRMED_FOR_MINUTES);
    if actor.is_of_provider() {
        let at_provider = urls::confirm_at_provider(&request.url);
        let show = if actor.has_second_factor() { by_app } else { by_provider };
        return show(at_provider, hint);
    }
    let label =
        if actor.has_second_factor() { t!("confirm-either") } else { t!("confirm-password") };
    view! {
        <div class="confirm">
            <TextField name=PROOF label hint kind="password" autocomplete="current-password" />
        </div>
    }
}

fn by_app(at_provider: String, hint: String) -> AnyView {
    let hint = format!("{hint} {}", t!("code-hint"));
    view! {
        <div class="confirm">
            <TextField name=PROOF label=t!("confirm-code") hint autocomplete="one-time-code" />
            <p class="hint"><a href=at_provider>{t!("confirm-sso-instead")}</a></p>
        </div>
    }
}

fn by_provider(at_provider: String, hint: String) -> AnyView {
    view! {
        <div class="confirm field">
            <a class="button" href=at_provider>{t!("confirm-sso")}</a>
            <FieldProblem problem=Draft::current().problem(PROOF) />
            <p class="hint">{hint} " " {t!("confirm-sso-hint")}</p>
        </div>
    }
}

impl Visit {
    /// Takes what was typed into [`Confirm`]. If that is nothing, the operation says what it needs.
    pub async fn confirmed_by(self, proof: String) -> Result<Self> {
        if proof.is_empty() {
            return Ok(self);
        }
        self.desk.access.confirm_identity(&self.actor, proof.into()).await?;
        self.request.note_confirmation(&self.actor).await?;
        Ok(Self { actor: self.desk.access.confirmed_at(self.actor, self.desk.now()), ..self })
    }
}

impl Visit {
    /// As [`Visit::confirmed_by`], and fails now if what is about to be made could not be shown.
    pub async fn ready_for_handover(self, proof: String) -> Result<Self> {
        self.desk.check_master_key().await?;
        self.confirmed_by(proof).await
    }
}
