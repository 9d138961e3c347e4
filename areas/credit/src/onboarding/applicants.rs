use access::prelude::*;
use cloud::Priority;
use customers::CustomerRow;
use model::Tier;
use platform::as_answer;
use workflow::changes::Change;

use super::Applicant;
use crate::{CreditDesk, CreditProblem, allocations::MAX_REASON_CHARS};

impl CreditDesk {
    /// Live, and the longest waiting first.
    pub async fn applicants(
        &self,
        actor: &Actor,
        connection: &str,
        tier: Tier,
    ) -> Result<Vec<Applicant>> {
        let id = self.connections.connection(actor, connection).await?.id;
        let mut applicants =
            self.connections.partner(id, Priority::Person).await?.applicants(tier).await?;
        applicants.sort_by_key(|applicant| applicant.applied_at);
        Ok(applicants)
    }

    pub async fn applicant(
        &self,
        actor: &Actor,
        connection: &str,
        tier: Tier,
        uin: Uin,
    ) -> Result<Applicant> {
        let waiting = self.applicants(actor, connection, tier).await?;
        waiting
            .into_iter()
            .find(|one| one.uin == uin)
            .ok_or(Error::refused(CreditProblem::NotApplying))
    }

    /// Approves, unless there is a `rejection`, whose words the vendor passes on.
    pub async fn decide_on_applicant(
        &self,
        actor: &Actor,
        connection: &str,
        tier: Tier,
        uin: Uin,
        rejection: Option<&str>,
    ) -> Result<Applicant> {
        let on = self.connection_to_onboard(actor, connection).await?;
        let rejection = rejection.map(|typed| input::required_line(typed, MAX_REASON_CHARS));
        let rejection =
            rejection.transpose().map_err(|problem| Error::invalid("reason", problem))?;
        let applicant = self.applicant(actor, connection, tier, uin).await?;
        let partner = self.connections.partner(on.id, Priority::Person).await?;

        let action = match (tier, &rejection) {
            (_, Some(_)) => Action::RejectApplicant,
            (Tier::Customer, None) => Action::ApproveCustomer,
            (Tier::SubReseller, None) => Action::ApproveSubReseller,
        };
        let change = Change::new(actor, &on, action, &applicant.name).about(uin);
        let change = rejection.iter().fold(change, |change, reason| change.noting(reason));
        let reason = rejection.clone();
        self.workflow
            .send_single(
                change,
                async move { partner.decide_on(tier, uin, reason.as_deref()).await },
            )
            .await?;

        let row = CustomerRow { connection_id: on.id, uin };
        // The decision stands even if what follows from it cannot be read yet.
        let _ = as_answer(match (tier, rejection) {
            (_, Some(_)) => self.note_rejection(row).await,
            (Tier::Customer, None) => self.customers.welcome(row).await.map(drop),
            (Tier::SubReseller, None) => self.customers.read_sub_reseller(row).await,
        })?;
        Ok(applicant)
    }

    /// The vendor's record of an invitation does not tell a rejected applicant from one who waits.
    async fn note_rejection(&self, row: CustomerRow) -> Result<()> {
        let followed = self.read_invitations(row.connection_id).await;
        let update = sql!("UPDATE invitations SET rejected_at = ?", self.now()).then(row.only());
        update.then(sql!("AND bound_at IS NULL")).run(&self.db).await?;
        followed
    }
}
