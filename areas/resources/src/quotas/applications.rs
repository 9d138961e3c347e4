use std::cmp::Reverse;

use access::Actor;
use connections::Feature;
use platform::Result;

use super::{Application, ApplicationFilter};
use crate::ResourceDesk;

impl ResourceDesk {
    /// Newest first.
    pub async fn project_applications(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
    ) -> Result<Vec<Application>> {
        Ok(newest_first(self.zone(actor, connection).await?.1.applications(project).await?))
    }

    /// Newest first.
    pub async fn product_applications(
        &self,
        actor: &Actor,
        connection: &str,
        filter: &ApplicationFilter,
    ) -> Result<Vec<Application>> {
        let (_, account) = self.kingsoft(actor, connection, Feature::ProductQuotas).await?;
        Ok(newest_first(account.applications(filter).await?))
    }

    pub async fn product_application(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Application> {
        Ok(self
            .kingsoft(actor, connection, Feature::ProductQuotas)
            .await?
            .1
            .application(id)
            .await?)
    }
}

fn newest_first(mut applications: Vec<Application>) -> Vec<Application> {
    applications.sort_by_key(|application| Reverse(application.applied_at));
    applications
}
