//! What a new installation has yet to do before its first invoice.

use access::prelude::*;
use connections::Feature;
use platform::db::Setting;
use strum::IntoEnumIterator;

use crate::{
    BillingDesk,
    business::{Business, Letterhead},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum FirstStep {
    Connection,
    Business,
    Companies,
    Prices,
    OpenItems,
    Close,
}

impl BillingDesk {
    /// Each with whether it is done. There are none once an invoice has been issued, and none for
    /// someone who cannot invoice for the whole business.
    pub async fn first_steps(&self, actor: &Actor) -> Result<Vec<(FirstStep, bool)>> {
        let any = |rows| sql!("SELECT 1 FROM").then(sql!(rows)).exists(&self.db);
        if !actor.can(Permission::Bill)
            || actor.is_limited()
            || any("invoices WHERE kind = 'invoice'").await?
        {
            return Ok(Vec::new());
        }
        let mut steps = Vec::new();
        for step in FirstStep::iter() {
            let is_done = match step {
                FirstStep::Connection => {
                    let all = self.connections.connections(actor).await?;
                    all.iter().any(|one| one.kind.supports(Feature::Reselling))
                }
                FirstStep::Business => self.is_business_described().await?,
                FirstStep::Companies => {
                    any(r#"companies WHERE merged_into IS NULL AND (follows_name IS NULL OR details NOT LIKE '%"address":""%')"#).await?
                }
                FirstStep::Prices => any("prices").await?,
                FirstStep::OpenItems => any("invoices WHERE kind = 'opening'").await?,
                FirstStep::Close => false,
            };
            steps.push((step, is_done));
        }
        Ok(steps)
    }

    async fn is_business_described(&self) -> Result<bool> {
        let (business, head) = (Business::load(&self.db).await?, Letterhead::load(&self.db).await?);
        let has_tax = business.home_currency.is_some()
            && !head.tax_id.is_empty()
            && sql!("SELECT code FROM tax_codes").exists(&self.db).await?;
        Ok(business.name.is_some()
            && !head.address.is_empty()
            && (has_tax || !business.tax_registered))
    }
}
