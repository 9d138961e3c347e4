//! What has been ended, lowered or replaced since a backup stays so. What has been granted does not.

use std::collections::{HashMap, HashSet};

use access::prelude::*;
use model::Role;

/// The ways in and the secrets of a database that has lived on from the backup.
pub(super) struct Revocations {
    users: Vec<LaterUser>,
    reach: HashSet<(i64, i64)>,
    recovery_codes: Vec<(i64, String)>,
    tokens: HashSet<i64>,
    connections: Vec<LaterConnection>,
    channels: Vec<LaterChannel>,
    mail_server: Option<String>,
}

struct LaterUser {
    id: i64,
    role: Role,
    is_limited: bool,
    update: Sql,
}

/// Each is a row's id, and the start of the statement that brings that row up to date.
struct LaterConnection(i64, Sql);
struct LaterChannel(i64, Sql);

impl Revocations {
    pub(super) async fn read(tx: &mut Tx) -> Result<Self> {
        let reach = sql!("SELECT user_id, connection_id FROM user_connections");
        let mail_server = sql!("SELECT value FROM settings WHERE name = 'mail_server'");
        Ok(Self {
            users: sql!("SELECT * FROM users").all(&mut *tx).await?,
            reach: reach.all(&mut *tx).await?.into_iter().collect(),
            recovery_codes: sql!("SELECT user_id, code_hash FROM recovery_codes")
                .all(&mut *tx)
                .await?,
            tokens: ids_in("api_tokens", tx).await?,
            connections: sql!("SELECT * FROM connections").all(&mut *tx).await?,
            channels: sql!("SELECT * FROM channels").all(&mut *tx).await?,
            mail_server: mail_server.optional(tx).await?,
        })
    }

    pub(super) async fn carry_on(self, now: Timestamp, tx: &mut Tx) -> Result<()> {
        for user in &self.users {
            self.carry_user(user, tx).await?;
        }
        for id in ids_in("api_tokens", tx).await?.difference(&self.tokens) {
            sql!("DELETE FROM api_tokens WHERE id = ?", id).run(&mut *tx).await?;
        }
        let connections =
            self.connections.into_iter().map(|LaterConnection(id, update)| (id, update));
        // One that was removed may be what the restore is for, so it comes back archived.
        let archive = sql!("UPDATE connections SET archived_at = COALESCE(archived_at, ?)", now);
        update_rows("connections", connections.collect(), archive, tx).await?;
        let channels = self.channels.into_iter().map(|LaterChannel(id, update)| (id, update));
        update_rows("channels", channels.collect(), sql!("DELETE FROM channels"), tx).await?;
        sql!(
            "UPDATE settings SET value = COALESCE(?, value) WHERE name = 'mail_server'",
            self.mail_server
        )
        .run(tx)
        .await
        .map(drop)
    }

    async fn carry_user(&self, later: &LaterUser, tx: &mut Tx) -> Result<()> {
        let LaterUser { id, .. } = *later;
        let restored = sql!("SELECT role, is_limited FROM users WHERE id = ?", id);
        let Some((role, was_limited)) = restored.optional::<(Role, bool)>(&mut *tx).await? else {
            return Ok(());
        };
        let rights = sql!(
            ", role = ?, is_limited = ? WHERE id = ?",
            role.min(later.role),
            was_limited || later.is_limited,
            id
        );
        later.update.clone().then(rights).run(&mut *tx).await?;

        sql!("DELETE FROM recovery_codes WHERE user_id = ?", id).run(&mut *tx).await?;
        let codes = self.recovery_codes.iter().filter(|(owner, _)| *owner == id);
        let rows = codes.map(|(_, hash)| sql!("(?, ?)", id, hash)).collect();
        sql!("INSERT INTO recovery_codes (user_id, code_hash) VALUES").for_rows(rows, tx).await?;

        for connection_id in
            ids_in("connections", tx).await?.into_iter().filter(|_| later.is_limited)
        {
            let change = match self.reach.contains(&(id, connection_id)) {
                false => "DELETE FROM user_connections WHERE user_id = ? AND connection_id = ?",
                true if was_limited => continue,
                true => "INSERT INTO user_connections (user_id, connection_id) VALUES (?, ?)",
            };
            sql!(change, id, connection_id).run(&mut *tx).await?;
        }
        Ok(())
    }
}

/// Runs its own update on each restored row, and `if_gone` on one that has none.
async fn update_rows(
    table: &'static str,
    updates: HashMap<i64, Sql>,
    if_gone: Sql,
    tx: &mut Tx,
) -> Result<()> {
    for id in ids_in(table, tx).await? {
        let change = updates.get(&id).unwrap_or(&if_gone).clone();
        change.then(sql!("WHERE id = ?", id)).run(&mut *tx).await?;
    }
    Ok(())
}

async fn ids_in(table: &'static str, tx: &mut Tx) -> Result<HashSet<i64>> {
    Ok(sql!("SELECT id FROM").then(sql!(table)).all(tx).await?.into_iter().collect())
}

/// Sets each of these columns to the text that `row` has in it.
fn copying(row: &Row, columns: &[&str]) -> Result<Sql> {
    let copy =
        |column: &&str| Ok(Sql::name(column).then(sql!("= ?", row.get::<Option<String>>(column)?)));
    Ok(sql!("SET").then_list(columns.iter().map(copy).collect::<Result<Vec<_>>>()?))
}

impl FromRow for LaterUser {
    fn from_row(row: &Row) -> Result<Self> {
        let update = sql!("UPDATE users")
            .then(copying(row, &["password_hash", "sealed_totp_secret"])?)
            .then(sql!(
                ", totp_step = ?, disabled_at = COALESCE(disabled_at, ?)",
                row.get::<i64>("totp_step")?,
                row.get::<Option<i64>>("disabled_at")?,
            ));
        Ok(Self {
            id: row.get("id")?,
            role: row.get("role")?,
            is_limited: row.get("is_limited")?,
            update,
        })
    }
}

impl FromRow for LaterConnection {
    fn from_row(row: &Row) -> Result<Self> {
        let key = copying(row, &["sealed_keys", "endpoint", "root_domain", "signature"])?;
        let standing = sql!(
            ", is_key_unchecked = ?, archived_at = COALESCE(archived_at, ?)",
            row.get::<bool>("is_key_unchecked")?,
            row.get::<Option<i64>>("archived_at")?,
        );
        Ok(Self(row.get("id")?, sql!("UPDATE connections").then(key).then(standing)))
    }
}

impl FromRow for LaterChannel {
    fn from_row(row: &Row) -> Result<Self> {
        let address = copying(row, &["shown_address", "sealed_url", "sealed_secret"])?;
        Ok(Self(row.get("id")?, sql!("UPDATE channels").then(address)))
    }
}
