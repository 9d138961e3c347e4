use access::prelude::*;
use cloud::tencent::partner::Partner;
use model::Cause;
use platform::optional;
use serde::{Deserialize, Serialize};

use crate::CustomerDesk;

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum PartnerRole {
    Reseller,
    Distributor,
    SubReseller,
}

impl PartnerRole {
    pub fn of_code(code: i64) -> Option<Self> {
        match code {
            1 => Some(Self::Reseller),
            2 => Some(Self::Distributor),
            3 => Some(Self::SubReseller),
            _ => None,
        }
    }

    /// While the role is not known, it is for the vendor to refuse.
    pub fn may_have_sub_resellers(role: Option<Self>) -> bool {
        role.is_none_or(|role| role == Self::Distributor)
    }
}

impl CustomerDesk {
    /// `None` until the vendor has said.
    pub async fn partner_role(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<Option<PartnerRole>> {
        stored_role(self.connections.connection(actor, connection).await?.id, &self.db).await
    }

    /// Only the voucher pool tells it.
    pub(super) async fn read_role(
        &self,
        partner: &Partner,
        connection_id: i64,
    ) -> Result<Option<PartnerRole>> {
        let code = match partner.voucher_pool().await {
            Err(failure) if failure.cause == Cause::NotPermitted => None,
            answer => match optional(answer) {
                Some(pool) => pool.role_code,
                None => return stored_role(connection_id, &self.db).await,
            },
        };
        let update = sql!("UPDATE connections SET role_code = ? WHERE id = ?", code, connection_id);
        update.run(&self.db).await?;
        Ok(code.and_then(PartnerRole::of_code))
    }
}

pub async fn stored_role<'a>(
    connection_id: i64,
    target: impl Into<Target<'a>>,
) -> Result<Option<PartnerRole>> {
    let code = sql!("SELECT role_code FROM connections WHERE id = ?", connection_id);
    Ok(code.one::<Option<i64>>(target).await?.and_then(PartnerRole::of_code))
}
