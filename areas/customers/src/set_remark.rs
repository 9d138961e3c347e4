use access::prelude::*;
use cloud::Priority;
use model::Remedy;
use platform::jobs::uninterrupted;

use crate::{Customer, CustomerDesk, CustomerProblem, Standing, mirror::Source};

/// The vendor states no limit. This one keeps a remark readable in a list.
pub const MAX_REMARK_CHARS: usize = 200;

impl CustomerDesk {
    /// Sets the remark at the vendor, then in the mirror. An empty one clears it.
    pub async fn set_remark(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        remark: &str,
    ) -> Result<Customer> {
        actor.require(Permission::EditCustomers)?;
        let customer = self.customer(actor, connection, uin).await?;
        let remark = input::line(remark, MAX_REMARK_CHARS)
            .map_err(|problem| Error::invalid("remark", problem))?;
        if customer.standing == Standing::Former {
            return Err(Error::refused(CustomerProblem::FormerCustomer));
        }
        let (desk, actor, connection) = (self.clone(), actor.clone(), connection.to_owned());
        uninterrupted(async move {
            let replace = async {
                let customer = desk.mirrored_customer(customer.connection_id, uin).await?;
                if customer.remark != remark {
                    actor.require_unchanged(&customer.remark)?;
                }
                desk.send_remark(&actor, &customer, &remark).await
            };
            desk.workflow.in_turn(&connection, &format!("remark {uin}"), replace).await
        })
        .await
    }

    async fn send_remark(
        &self,
        actor: &Actor,
        customer: &Customer,
        remark: &str,
    ) -> Result<Customer> {
        let partner = self.connections.partner(customer.connection_id, Priority::Person).await?;
        let entry = |action, new_remark: &str| Entry {
            old_value: Some(customer.remark.clone()),
            new_value: Some(new_remark.to_owned()),
            ..customer.entry(actor, action)
        };
        let write = partner.set_remark(customer.uin, remark);
        let (outcome, mut tx) =
            self.workflow.send_on_record(entry(Action::RemarkRequested, remark), write).await?;
        let entry = match &outcome {
            Ok(changed) => {
                customer
                    .row()
                    .store_remark(&changed.remark, self.now(), Source::Us, &mut tx)
                    .await?;
                Entry {
                    request_id: changed.request_id.clone(),
                    ..entry(Action::RemarkChanged, &changed.remark)
                }
            }
            Err(failure) => {
                let action = if failure.remedy() == Remedy::FindOut {
                    Action::RemarkUnknown
                } else {
                    Action::RemarkFailed
                };
                Entry {
                    request_id: failure.request_id.clone(),
                    note: failure.code.clone(),
                    ..entry(action, remark)
                }
            }
        };
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await?;
        outcome?;
        self.mirrored_customer(customer.connection_id, customer.uin).await
    }
}
