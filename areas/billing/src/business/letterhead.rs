//! What invoices say about the reseller.

use access::prelude::*;
use documents::{Logo, LogoError};
use platform::{db::Setting, fingerprint};
use serde::{Deserialize, Serialize};

use crate::{BillingDesk, BillingProblem};

pub const MAX_LOGO_BYTES: usize = 256 << 10;
const MAX_INSTRUCTIONS_CHARS: usize = 1000;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Letterhead {
    pub address: String,
    pub tax_id: String,
    pub how_to_pay: String,
    pub logo_id: Option<String>,
}

impl Setting for Letterhead {
    const NAME: &'static str = "letterhead";
}

impl BillingDesk {
    pub async fn letterhead(&self, actor: &Actor) -> Result<Letterhead> {
        actor.require(Permission::Read)?;
        Letterhead::load(&self.db).await
    }

    /// It asks for confirmation, since it says where customers send money.
    pub async fn set_how_to_pay(&self, actor: &Actor, typed: &str) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        actor.require_confirmed()?;
        let how_to_pay = input::optional_paragraphs(typed, MAX_INSTRUCTIONS_CHARS)
            .map_err(|problem| Error::invalid("how_to_pay", problem))?;
        let mut tx = self.db.write().await?;
        let old = Letterhead::load(&mut tx).await?;
        actor.require_unchanged(&old.how_to_pay)?;
        let new = Letterhead { how_to_pay, ..old.clone() };
        self.replace_letterhead(actor, &old, &new, &mut tx).await?;
        tx.commit().await
    }

    /// `None` removes it.
    pub async fn set_logo(&self, actor: &Actor, file: Option<Vec<u8>>) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        if let Some(bytes) = file.clone() {
            let checked = tokio::task::spawn_blocking(|| check_logo(bytes)).await;
            checked
                .map_err(anyhow::Error::from)?
                .map_err(|problem| Error::invalid("file", problem))?;
        }
        let logo_id = file.as_ref().map(fingerprint);
        let mut tx = self.db.write().await?;
        if let Some(bytes) = file {
            sql!(
                "INSERT INTO logos (id, hex) VALUES (?, ?) ON CONFLICT DO NOTHING",
                logo_id,
                hex::encode(bytes)
            )
            .run(&mut tx)
            .await?;
        }
        let old = Letterhead::load(&mut tx).await?;
        actor.require_unchanged(&old.logo_id)?;
        self.replace_letterhead(actor, &old, &Letterhead { logo_id, ..old.clone() }, &mut tx)
            .await?;
        tx.commit().await
    }

    /// The file, as it was uploaded.
    pub async fn logo(&self, actor: &Actor, letterhead: &Letterhead) -> Result<Option<Vec<u8>>> {
        actor.require(Permission::Read)?;
        self.stored_logo(letterhead).await
    }

    pub(crate) async fn stored_logo(&self, letterhead: &Letterhead) -> Result<Option<Vec<u8>>> {
        let Some(id) = &letterhead.logo_id else { return Ok(None) };
        let hex: String = sql!("SELECT hex FROM logos WHERE id = ?", id).one(&self.db).await?;
        Ok(Some(hex::decode(hex).map_err(anyhow::Error::from)?))
    }

    async fn replace_letterhead(
        &self,
        actor: &Actor,
        old: &Letterhead,
        new: &Letterhead,
        tx: &mut Tx,
    ) -> Result<()> {
        if old == new {
            return Ok(());
        }
        new.store(tx).await?;
        let entry = if old.logo_id == new.logo_id {
            let [old_value, new_value] =
                [old, new].map(|one| Some(one.how_to_pay.replace('\n', " · ")));
            Entry { old_value, new_value, ..Entry::by(actor, Action::LetterheadChanged, "") }
        } else {
            Entry::by(actor, Action::LogoChanged, "")
        };
        self.access.audit(tx, entry).await
    }
}

fn check_logo(bytes: Vec<u8>) -> std::result::Result<(), Problem> {
    if bytes.len() > MAX_LOGO_BYTES {
        return Err(BillingProblem::LogoTooLarge { limit: MAX_LOGO_BYTES >> 10 }.into());
    }
    Logo::read(bytes).map(drop).map_err(|error| match error {
        LogoError::NotAnImage => BillingProblem::NotALogo.into(),
        LogoError::TooManyPixels { limit } => BillingProblem::LogoTooManyPixels { limit }.into(),
    })
}
