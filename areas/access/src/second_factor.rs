//! Six-digit codes from an authenticator app, by RFC 6238.

use std::net::IpAddr;

use anyhow::Context;
use platform::{input::narrow_digits, prelude::*, vault::Place};
use secrecy::{ExposeSecret, SecretString};
use totp_rs::{Builder, Secret, Totp};

use crate::{
    AccessDesk, AccessProblem, Actor, User,
    audit::{Action, Entry},
    recovery_codes,
    sessions::end_other_sessions,
    user,
};

pub const TOTP_SECRET: Place = Place::column("users", "sealed_totp_secret", "user/{id}/totp");
const ISSUER: &str = "Reseller Desk";

/// A secret that counts only once its user has shown that their app has it.
pub struct Enrolment {
    /// In base 32, as it is typed into an app.
    pub key: SecretString,
}

impl Enrolment {
    pub fn begin() -> Self {
        Self { key: Secret::new_stack(rand::random()).to_base32().into() }
    }

    /// What the QR code holds.
    pub fn uri(&self, actor: &Actor) -> Result<SecretString> {
        Ok(totp(&self.key, &actor.name)?.to_url().context("cannot write the QR code")?.into())
    }
}

fn totp(key: &SecretString, account: &str) -> anyhow::Result<Totp> {
    let secret = Secret::try_from_base32(key.expose_secret()).context("a TOTP key is damaged")?;
    // A code from the half minute before or after is taken too, since clocks and fingers differ.
    let builder = Builder::new().with_secret(secret).with_skew(1);
    builder.with_issuer(Some(ISSUER)).with_account_name(account).build().context("cannot use TOTP")
}

/// `None` if it is not what an app shows. Apps put a space in the middle.
pub(super) fn six_digits(typed: &str) -> Option<String> {
    let digits: String = narrow_digits(typed).filter(|c| !c.is_whitespace()).collect();
    (digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}

impl AccessDesk {
    /// In place of any earlier one. Ends every other session, and returns new recovery codes.
    pub async fn set_up_second_factor(
        &self,
        actor: &Actor,
        enrolment: &Enrolment,
        code: &str,
        session_id: &str,
    ) -> Result<Vec<String>> {
        let mut tx = self.db.write().await?;
        let user = user::behind(actor, &mut tx).await?;
        if user.has_second_factor || !actor.may_set_up_second_factor() {
            actor.require_confirmed()?;
        }
        let step = self.step_of(&user, &enrolment.key, code)?;
        let step = step.ok_or(Error::invalid("code", AccessProblem::CodeNotAccepted))?;
        let sealed =
            self.seal_secret(&enrolment.key, &TOTP_SECRET.owner_in(user.id), &mut tx).await?;
        sql!(
            "UPDATE users SET sealed_totp_secret = ?, totp_step = ? WHERE id = ?",
            sealed,
            step,
            user.id
        )
        .run(&mut tx)
        .await?;
        let codes = recovery_codes::replace(user.id, &mut tx).await?;
        end_other_sessions(user.id, session_id, &mut tx).await?;
        self.audit(&mut tx, Entry::by(actor, Action::SecondFactorSet, &user.name)).await?;
        tx.commit().await?;
        Ok(codes)
    }

    pub async fn may_remove_second_factor(&self, actor: &Actor) -> Result<bool> {
        Ok(!self.sign_in_rules.require_second_factor_of(&user::behind(actor, &self.db).await?))
    }

    pub async fn remove_second_factor(&self, actor: &Actor) -> Result<()> {
        actor.require_confirmed()?;
        if !self.may_remove_second_factor(actor).await? {
            return Err(Error::refused(AccessProblem::SecondFactorRequired));
        }
        let mut tx = self.db.write().await?;
        let user = user::behind(actor, &mut tx).await?;
        self.clear_second_factor(actor, &user, &mut tx).await?;
        tx.commit().await
    }

    pub(super) async fn clear_second_factor(
        &self,
        actor: &Actor,
        user: &User,
        tx: &mut Tx,
    ) -> Result<()> {
        if !user.has_second_factor {
            return Ok(());
        }
        sql!("UPDATE users SET sealed_totp_secret = NULL WHERE id = ?", user.id)
            .run(&mut *tx)
            .await?;
        sql!("DELETE FROM recovery_codes WHERE user_id = ?", user.id).run(&mut *tx).await?;
        self.audit(tx, Entry::by(actor, Action::SecondFactorRemoved, &user.name)).await
    }

    /// Whether it is a code from their app, or a recovery code, that has not been used before.
    pub(super) async fn spend_code(
        &self,
        user: &User,
        typed: &str,
        address: Option<IpAddr>,
        tx: &mut Tx,
    ) -> Result<bool> {
        if six_digits(typed).is_none() {
            return self.spend_recovery_code(user, typed, address, tx).await;
        }
        let sealed = sql!("SELECT sealed_totp_secret FROM users WHERE id = ?", user.id);
        let Some(sealed) = sealed.one::<Option<String>>(&mut *tx).await? else { return Ok(false) };
        let key = self.vault.open(&sealed, &TOTP_SECRET.owner_in(user.id)).map_err(|error| {
            tracing::error!("cannot check a sign-in code: {error:#}");
            Error::refused(AccessProblem::SecondFactorUnreadable)
        })?;
        let Some(step) = self.step_of(user, &key, typed)? else { return Ok(false) };
        let spend = sql!(
            "UPDATE users SET totp_step = ? WHERE id = ? AND totp_step < ?",
            step,
            user.id,
            step
        );
        Ok(spend.run(tx).await? == 1)
    }

    fn step_of(&self, user: &User, key: &SecretString, typed: &str) -> Result<Option<i64>> {
        let (totp, now) = (totp(key, &user.name)?, self.now().as_second().unsigned_abs());
        Ok(six_digits(typed).and_then(|code| totp.check(&code, now)).map(u64::cast_signed))
    }
}
