use access::Actor;
use cloud::{Listed, Priority, kingsoft::Kingsoft};
use connections::{Connection, Feature};
use futures::{StreamExt, TryStreamExt, stream};
use model::VendorFailure;
use platform::Result;

use super::Quota;
use crate::ResourceDesk;

/// Enough to use the whole rate limit when replies are slow.
const AT_ONCE: usize = 4;

impl ResourceDesk {
    pub async fn quota_products(&self, actor: &Actor, connection: &str) -> Result<Vec<Listed>> {
        Ok(self.kingsoft(actor, connection, Feature::ProductQuotas).await?.1.products().await?)
    }

    pub async fn quota_regions(&self, actor: &Actor, connection: &str) -> Result<Vec<Listed>> {
        Ok(self.kingsoft(actor, connection, Feature::ProductQuotas).await?.1.regions().await?)
    }

    /// Each of a product's quotas in each of its regions.
    pub async fn product_quotas(
        &self,
        actor: &Actor,
        connection: &str,
        product_code: &str,
    ) -> Result<Vec<Quota>> {
        let (_, account) = self.kingsoft(actor, connection, Feature::ProductQuotas).await?;
        Ok(quotas_by_region(&account, product_code).await?)
    }

    pub(crate) async fn kingsoft(
        &self,
        actor: &Actor,
        name: &str,
        feature: Feature,
    ) -> Result<(Connection, Kingsoft)> {
        let connection = self.connections.connection_for(actor, name, feature).await?;
        let access = self.connections.access(connection.id, Priority::Person).await?;
        Ok((connection, Kingsoft::new(access)))
    }
}

/// The list gives only defaults, so each quota takes a call of its own.
pub(super) async fn quotas_by_region(
    account: &Kingsoft,
    product_code: &str,
) -> std::result::Result<Vec<Quota>, VendorFailure> {
    let listed = account.quotas(product_code).await?;
    let calls: Vec<_> =
        listed.iter().map(|quota| account.quota_by_region(product_code, &quota.key)).collect();
    stream::iter(calls).buffered(AT_ONCE).try_concat().await
}
