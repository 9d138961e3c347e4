//! One vendor account is one connection, for good. No call that every partner may make names its
//! account, so an account is known by its customers and sub-resellers.

use std::collections::BTreeSet;

use access::prelude::*;
use cloud::{Access, Keys, Route, tencent::partner::Partner};
use model::{Cause, Remedy, Tier, VendorFailure};
use secrecy::ExposeSecret;

use crate::{ConnectionDesk, ConnectionProblem, Kind, connection::Stored};

impl ConnectionDesk {
    /// All that can be told without the vendor. `own_id` is that of the connection to be given the key.
    pub(super) async fn refuse_key_in_use(
        &self,
        own_id: i64,
        (kind, route): (Kind, &Route),
        keys: &Keys,
        tx: &mut Tx,
    ) -> Result<()> {
        let others = sql!(
            "SELECT * FROM connections WHERE id <> ? AND kind = ? AND archived_at IS NULL",
            own_id,
            kind
        );
        let has_it = |Stored { connection: other, sealed_keys, .. }: &Stored| {
            // Each installation of a zone has keys of its own.
            (&other.route.endpoint, &other.route.root_domain)
                == (&route.endpoint, &route.root_domain)
                && self
                    .open_keys(other.id, sealed_keys)
                    .is_ok_and(|theirs| theirs.id.expose_secret() == keys.id.expose_secret())
        };
        if others.all(tx).await?.iter().any(has_it) {
            return Err(Error::invalid("key_id", ConnectionProblem::KeyInUse));
        }
        Ok(())
    }

    /// Whether the vendor, asked in this way, lists none of those whom the connection holds.
    pub(super) async fn is_other_account(
        &self,
        connection_id: i64,
        access: Access,
    ) -> Result<bool> {
        for tier in [Tier::Customer, Tier::SubReseller] {
            let known = current(connection_id, tier, &self.db).await?;
            if !known.is_empty() {
                let oldest = Partner::new(access).first_accounts(tier).await?;
                return Ok(!oldest.iter().any(|uin| known.contains(uin)));
            }
        }
        Ok(false)
    }

    /// Before a new key or endpoint is first used for anything else.
    pub(super) async fn check_new_key(&self, stored: &Stored, access: &Access) -> Result<()> {
        let id = stored.connection.id;
        match self.is_other_account(id, access.clone()).await {
            Ok(false) => {}
            Ok(true) => return Err(unused(Cause::OtherAccount)),
            // Only a read is in doubt, and what the caller meant to send has not left.
            Err(Error::Vendor(failure)) if failure.remedy() == Remedy::FindOut => {
                return Err(VendorFailure { cause: Cause::Unreachable, ..failure }.into());
            }
            Err(error) => return Err(error),
        }
        let unless_replaced = sql!(
            "UPDATE connections SET is_key_unchecked = 0
             WHERE id = ? AND sealed_keys = ? AND endpoint IS NOT DISTINCT FROM ?",
            id,
            stored.sealed_keys,
            access.route.endpoint.as_ref().map(ToString::to_string),
        );
        unless_replaced.run(&self.db).await.map(drop)
    }
}

/// For a connection that the desk itself keeps from the vendor.
pub fn unused(cause: Cause) -> Error {
    VendorFailure::new("", cause, "nothing was sent or stored").into()
}

/// Notes whether another connection in use already holds those who are `listed` for this one, and
/// returns whether this one is a twin. An empty list shows nothing either way.
pub async fn settle_twin(
    connection_id: i64,
    tier: Tier,
    listed: &BTreeSet<Uin>,
    tx: &mut Tx,
) -> Result<bool> {
    if !listed.is_empty() {
        let others = sql!(
            "SELECT id, name FROM connections WHERE id <> ? AND archived_at IS NULL AND twin_of IS NULL ORDER BY id",
            connection_id
        );
        let mut twin_of = None;
        for (id, name) in others.all::<(i64, String)>(&mut *tx).await? {
            let theirs = current(id, tier, &mut *tx).await?;
            // A customer who moves between two accounts is in both mirrors for some minutes.
            if theirs.intersection(listed).count() * 2 > theirs.len().min(listed.len()) {
                twin_of.get_or_insert(name);
            }
        }
        sql!("UPDATE connections SET twin_of = ? WHERE id = ?", twin_of, connection_id)
            .run(&mut *tx)
            .await?;
    }
    sql!("SELECT id FROM connections WHERE id = ? AND twin_of IS NOT NULL", connection_id)
        .exists(tx)
        .await
}

/// From the mirror alone, for when a connection has come into use or gone out of it.
pub(super) async fn settle_twin_anew(connection_id: i64, tx: &mut Tx) -> Result<()> {
    sql!("UPDATE connections SET twin_of = NULL WHERE id = ?", connection_id).run(&mut *tx).await?;
    let held = current(connection_id, Tier::Customer, &mut *tx).await?;
    settle_twin(connection_id, Tier::Customer, &held, tx).await.map(drop)
}

/// Those who have not left.
pub async fn current<'a>(
    connection_id: i64,
    tier: Tier,
    target: impl Into<Target<'a>>,
) -> Result<BTreeSet<Uin>> {
    let theirs = sql!("WHERE connection_id = ? AND left_at IS NULL", connection_id);
    let all = sql!("SELECT uin FROM").then(table_of(tier)).then(theirs);
    Ok(all.all(target).await?.into_iter().collect())
}

pub fn table_of(tier: Tier) -> Sql {
    match tier {
        Tier::Customer => sql!("customers"),
        Tier::SubReseller => sql!("sub_resellers"),
    }
}
