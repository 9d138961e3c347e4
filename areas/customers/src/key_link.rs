//! Ties a connection to a customer's own account to that customer under a partner connection.

use access::prelude::*;
use cloud::Priority;
use connections::{Connection, Feature, Kind};
use model::Cause;
use platform::Marked;

use crate::{CustomerDesk, CustomerProblem};

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct KeyLink {
    /// The name of the connection that holds the customer's key.
    #[row(from = "own_name")]
    pub connection: String,
    pub kind: Kind,
    /// The name of the partner's connection.
    #[row(from = "partner_name")]
    pub partner: String,
    pub uin: Uin,
    pub customer_name: String,
    /// Whose key the vendor says it is. `None` if it has not said.
    pub key_uin: Option<Uin>,
}

impl KeyLink {
    /// As when the key was replaced after linking.
    pub fn is_someone_elses(&self) -> bool {
        self.key_uin.is_some_and(|owner| owner != self.uin)
    }

    fn for_audit(self) -> String {
        format!("{} · {} · {}", self.customer_name, self.uin, self.partner)
    }
}

impl Marked for KeyLink {
    fn marked(&self) -> impl std::fmt::Debug {
        (&self.partner, self.uin)
    }
}

impl CustomerDesk {
    /// Asks the vendor whose key it is. Where it cannot say, the admin's word counts.
    pub async fn link_key(
        &self,
        actor: &Actor,
        name: &str,
        partner: &str,
        uin: Uin,
    ) -> Result<KeyLink> {
        actor.require(Permission::ManageConnections)?;
        let connection = self.connections.connection_for(actor, name, Feature::Link).await?;
        let customer = self.customer(actor, partner, uin).await?;
        if connection.kind.supports(Feature::OwnBills) {
            match self.connections.read_balance(&connection, Priority::Person).await {
                Ok(balance) if balance.uin.is_some_and(|owner| owner != uin) => {
                    return Err(Error::invalid("customer", CustomerProblem::KeyOfAnotherAccount));
                }
                Err(Error::Vendor(failure)) if failure.cause == Cause::NotPermitted => {}
                answer => drop(answer?),
            }
        }
        let change = sql!(
            "INSERT INTO customer_keys (connection_id, partner_id, uin) VALUES (?, ?, ?)
             ON CONFLICT (connection_id) DO UPDATE SET partner_id = excluded.partner_id, uin = excluded.uin",
            connection.id,
            customer.connection_id,
            uin,
        );
        let link = self.change_link(actor, &connection, Action::KeyLinked, change).await?;
        Ok(link.ok_or_else(|| anyhow::anyhow!("a link vanished within its own transaction"))?)
    }

    pub async fn unlink_key(&self, actor: &Actor, name: &str) -> Result<()> {
        actor.require(Permission::ManageConnections)?;
        let connection = self.connections.connection_for(actor, name, Feature::Link).await?;
        let change = sql!("DELETE FROM customer_keys WHERE connection_id = ?", connection.id);
        self.change_link(actor, &connection, Action::KeyUnlinked, change).await.map(drop)
    }

    pub async fn key_link(&self, actor: &Actor, name: &str) -> Result<Option<KeyLink>> {
        let own = self.connections.connection_for(actor, name, Feature::Link).await?;
        let only =
            sql!("WHERE links.connection_id = ? AND", own.id).then(actor.reaching("partner_id"));
        links().then(only).optional(&self.db).await
    }

    pub async fn keys_of_customer(
        &self,
        actor: &Actor,
        partner: &str,
        uin: Uin,
    ) -> Result<Vec<KeyLink>> {
        let partner_id = self.connections.connection(actor, partner).await?.id;
        links()
            .then(sql!("WHERE partner_id = ? AND links.uin = ? AND", partner_id, uin))
            .then(actor.reaching("own.id"))
            .then(sql!("ORDER BY own.folded_name"))
            .all(&self.db)
            .await
    }

    async fn change_link(
        &self,
        actor: &Actor,
        connection: &Connection,
        action: Action,
        change: Sql,
    ) -> Result<Option<KeyLink>> {
        let mut tx = self.db.write().await?;
        let before = link_of(connection, &mut tx).await?;
        change.run(&mut tx).await?;
        let after = link_of(connection, &mut tx).await?;
        if before != after {
            actor.require_unchanged(&before)?;
            let [old_value, new_value] =
                [before, after.clone()].map(|link| link.map(KeyLink::for_audit));
            let entry =
                Entry { old_value, new_value, ..Entry::by(actor, action, &connection.name) };
            self.access.audit(&mut tx, entry).await?;
        }
        tx.commit().await?;
        Ok(after)
    }
}

async fn link_of<'a>(
    connection: &Connection,
    target: impl Into<Target<'a>>,
) -> Result<Option<KeyLink>> {
    links().then(sql!("WHERE links.connection_id = ?", connection.id)).optional(target).await
}

fn links() -> Sql {
    sql!(
        "SELECT own.name AS own_name, own.kind, partner.name AS partner_name, links.uin,
             customers.name AS customer_name, balances.uin AS key_uin
         FROM customer_keys AS links
         JOIN connections AS own ON own.id = links.connection_id
         JOIN connections AS partner ON partner.id = partner_id
         JOIN customers ON customers.connection_id = partner_id AND customers.uin = links.uin
         LEFT JOIN account_balances AS balances ON balances.connection_id = links.connection_id"
    )
}
