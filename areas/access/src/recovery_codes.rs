//! Single-use codes that stand in for a lost phone.

use std::net::IpAddr;

use platform::{fingerprint, prelude::*, readable};

use crate::{
    AccessDesk, AccessProblem, Actor, User,
    audit::{Action, Entry},
    sign_in::own_entry,
    user,
};

const CODES: usize = 10;
/// 140 bits in all, so that a fast hash is enough.
const GROUPS: usize = 7;
const GROUP_CHARS: usize = 4;

/// Forgives what goes wrong in copying from paper.
fn hash(typed: &str) -> String {
    let letters = typed.chars().filter(char::is_ascii_alphanumeric);
    let plain = letters.map(|letter| match letter.to_ascii_uppercase() {
        'O' => '0',
        'I' | 'L' => '1',
        other => other,
    });
    fingerprint(String::from_iter(plain))
}

pub(super) async fn replace(user_id: i64, tx: &mut Tx) -> Result<Vec<String>> {
    let new_code = || Vec::from_iter((0..GROUPS).map(|_| readable(GROUP_CHARS))).join("-");
    let codes = Vec::from_iter((0..CODES).map(|_| new_code()));
    sql!("DELETE FROM recovery_codes WHERE user_id = ?", user_id).run(&mut *tx).await?;
    let insert = sql!("INSERT INTO recovery_codes (user_id, code_hash) VALUES")
        .then_list(codes.iter().map(|code| sql!("(?, ?)", user_id, hash(code))));
    insert.run(tx).await?;
    Ok(codes)
}

impl AccessDesk {
    pub async fn recovery_codes_left(&self, actor: &Actor) -> Result<usize> {
        sql!("SELECT COUNT(*) FROM recovery_codes WHERE user_id = ?", actor.user_id)
            .one(&self.db)
            .await
    }

    /// The earlier ones stop working.
    pub async fn renew_recovery_codes(&self, actor: &Actor) -> Result<Vec<String>> {
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        let user = user::behind(actor, &mut tx).await?;
        if !user.has_second_factor {
            return Err(Error::refused(AccessProblem::NoSecondFactor));
        }
        let codes = replace(user.id, &mut tx).await?;
        self.audit(&mut tx, Entry::by(actor, Action::RecoveryCodesRenewed, &user.name)).await?;
        tx.commit().await?;
        Ok(codes)
    }

    pub(super) async fn spend_recovery_code(
        &self,
        user: &User,
        typed: &str,
        address: Option<IpAddr>,
        tx: &mut Tx,
    ) -> Result<bool> {
        let spend = sql!(
            "DELETE FROM recovery_codes WHERE user_id = ? AND code_hash = ?",
            user.id,
            hash(typed)
        );
        let is_spent = spend.run(&mut *tx).await? == 1;
        if is_spent {
            self.audit(tx, own_entry(user, Action::RecoveryCodeUsed, address)).await?;
        }
        Ok(is_spent)
    }
}
