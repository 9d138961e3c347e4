//! Chains the entries with a keyed hash, so that one which is altered or removed shows.
//!
//! An entry's *seal* is an HMAC-SHA256 of its columns and of the *link* before it. A link is an HMAC
//! of the last seal, and only the newest is stored. So whoever cuts off the newest entries cannot
//! work out the link that belongs to the shorter log. The key is random, and stored encrypted under
//! the master key.

use anyhow::Context;
use hmac::{Hmac, KeyInit, Mac};
use model::Amount;
use platform::{
    db::{from_json, to_json},
    input::fold,
    prelude::*,
    random_token,
    text::folded,
    vault::{MasterKey, Place},
};
use secrecy::ExposeSecret;
use serde::{Deserialize, Serialize};
use sha2::Sha256;

use crate::AccessDesk;

pub const AUDIT_CHAIN: Place = Place::column("audit_chain", "sealed_origin", "audit-chain");
/// Never change these: stored seals rest on them. A later column needs a seal format of its own.
const NUMBERS: [&str; 5] = ["id", "at", "connection_id", "uin", "amount"];
const TEXTS: [&str; 11] = [
    "actor",
    "via",
    "action",
    "subject",
    "allocation_id",
    "old_value",
    "new_value",
    "note",
    "request_id",
    "outcome",
    "address",
];
const SEARCHED: [&str; 7] =
    ["actor", "subject", "allocation_id", "old_value", "new_value", "note", "request_id"];
const ENTRIES_PER_READ: i64 = 1000;

/// How the chain began. It is encrypted as a whole, so that its date cannot be forged either.
#[derive(Serialize, Deserialize)]
pub(super) struct Origin {
    key: String,
    pub(super) begun_at: Timestamp,
    /// How many entries there were then. They were sealed as they stood.
    pub(super) adopted: usize,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Head {
    pub(super) last_id: i64,
    pub(super) link: String,
}

/// An entry's columns as they are, even where they no longer make sense as an entry.
pub(super) struct Stored {
    pub(super) id: i64,
    content: String,
    /// All that it is found by, but for its amount.
    words: String,
    amount: Option<Amount>,
    /// What the search column holds.
    folded_text: Option<String>,
    pub(super) previous_id: Option<i64>,
    pub(super) seal: Option<String>,
}

pub(super) enum Chain {
    NotBegun,
    /// The master key is missing or is another.
    Locked(anyhow::Error),
    Open(Origin, Head),
}

impl Origin {
    pub(super) fn first_head(&self) -> Head {
        self.head_after(0, "")
    }

    pub(super) fn head_after(&self, id: i64, seal: &str) -> Head {
        Head { last_id: id, link: self.mac(&format!("link {id} {seal}")) }
    }

    pub(super) fn seal(&self, before: &Head, entry: &Stored) -> String {
        self.mac(&format!("seal {} {}", before.link, entry.content))
    }

    fn mac(&self, text: &str) -> String {
        let mac = Hmac::<Sha256>::new_from_slice(self.key.as_bytes()).expect("HMAC takes any key");
        hex::encode(mac.chain_update(text).finalize().into_bytes())
    }
}

impl Stored {
    /// A search would miss an entry whose search column was changed.
    pub(super) fn is_findable(&self) -> bool {
        self.folded_text == Some(self.searched_text())
    }

    fn searched_text(&self) -> String {
        let amount = self.amount.map(|amount| amount.to_string()).unwrap_or_default();
        folded(&format!("{} {amount}", self.words))
    }

    async fn make_findable(&self, tx: &mut Tx) -> Result<()> {
        sql!("UPDATE audit_entries SET folded_text = ? WHERE id = ?", self.searched_text(), self.id)
            .run(tx)
            .await
            .map(drop)
    }
}

/// No seal covers the search column. One that is not as earlier versions wrote it has been tampered
/// with, and is left for the check to report.
pub async fn refold(tx: &mut Tx) -> Result<()> {
    let mut after = i64::MIN;
    loop {
        let entries: Vec<Stored> = entries_after(after).all(&mut *tx).await?;
        let Some(last) = entries.last() else { return Ok(()) };
        after = last.id;
        for entry in entries.iter().filter(|entry| entry.folded_text == Some(fold(&entry.words))) {
            entry.make_findable(tx).await?;
        }
    }
}

impl AccessDesk {
    /// Without the right master key the entry stays unsealed: losing it would be worse.
    pub(super) async fn seal_entry(&self, id: i64, tx: &mut Tx) -> Result<()> {
        let entry: Stored =
            sql!("SELECT * FROM audit_entries WHERE id = ?", id).one(&mut *tx).await?;
        match self.chain(&mut *tx).await? {
            Chain::Open(origin, head) => {
                return store_head(&append(&origin, &head, &entry, tx).await?, tx).await;
            }
            Chain::NotBegun if self.may_begin_chain(tx).await? => {
                return self.begin_chain(&self.sealing_key(tx).await?, tx).await;
            }
            Chain::NotBegun => {}
            Chain::Locked(error) => tracing::error!(id, "an audit entry is not sealed: {error:#}"),
        }
        entry.make_findable(tx).await
    }

    pub(super) async fn chain<'a>(&self, target: impl Into<Target<'a>>) -> Result<Chain> {
        let row = sql!("SELECT * FROM audit_chain").optional(target).await?;
        let Some(ChainRow(sealed_origin, head)) = row else { return Ok(Chain::NotBegun) };
        let origin = self.vault.open(&sealed_origin, AUDIT_CHAIN.owner).and_then(|json| {
            from_json(json.expose_secret().to_owned()).context("the chain's key is damaged")
        });
        Ok(origin.map_or_else(Chain::Locked, |origin| Chain::Open(origin, head)))
    }

    /// A chain begins by itself only once, and only under the installation's own master key. A
    /// command may be run against a shared database from a folder that has another, or none.
    pub(super) async fn may_begin_chain(&self, tx: &mut Tx) -> Result<bool> {
        let has_right_key = match self.has_right_master_key(tx).await? {
            Some(has_it) => has_it,
            None => self.db.is_sqlite(),
        };
        let sealed = sql!("SELECT id FROM audit_entries WHERE seal IS NOT NULL");
        Ok(has_right_key && !sealed.exists(tx).await?)
    }

    /// Seals every entry as it stands, under a new key.
    pub(crate) async fn begin_chain(&self, master_key: &MasterKey, tx: &mut Tx) -> Result<()> {
        let adopted = sql!("SELECT COUNT(*) FROM audit_entries").one(&mut *tx).await?;
        let origin = Origin { key: random_token(), begun_at: self.now(), adopted };
        let sealed_origin = master_key.seal(&to_json(&origin).into(), AUDIT_CHAIN.owner)?;
        let (mut head, mut after) = (origin.first_head(), i64::MIN);
        loop {
            let entries: Vec<Stored> = entries_after(after).all(&mut *tx).await?;
            let Some(last) = entries.last() else { break };
            after = last.id;
            for entry in &entries {
                head = append(&origin, &head, entry, tx).await?;
            }
        }
        sql!("DELETE FROM audit_chain").run(&mut *tx).await?;
        let insert = sql!(
            "INSERT INTO audit_chain (sealed_origin, last_id, link) VALUES (?, ?, ?)",
            sealed_origin,
            head.last_id,
            head.link
        );
        insert.run(tx).await.map(drop)
    }
}

pub(super) fn entries_after(id: i64) -> Sql {
    sql!("SELECT * FROM audit_entries WHERE id > ? ORDER BY id LIMIT ?", id, ENTRIES_PER_READ)
}

async fn append(origin: &Origin, head: &Head, entry: &Stored, tx: &mut Tx) -> Result<Head> {
    let seal = origin.seal(head, entry);
    let update = sql!(
        "UPDATE audit_entries SET folded_text = ?, previous_id = ?, seal = ? WHERE id = ?",
        entry.searched_text(),
        head.last_id,
        seal,
        entry.id
    );
    update.run(tx).await?;
    Ok(origin.head_after(entry.id, &seal))
}

async fn store_head(head: &Head, tx: &mut Tx) -> Result<()> {
    sql!("UPDATE audit_chain SET last_id = ?, link = ?", head.last_id, head.link)
        .run(tx)
        .await
        .map(drop)
}

struct ChainRow(String, Head);

impl FromRow for ChainRow {
    fn from_row(row: &Row) -> Result<Self> {
        let head = Head { last_id: row.get("last_id")?, link: row.get("link")? };
        Ok(Self(row.get("sealed_origin")?, head))
    }
}

impl FromRow for Stored {
    fn from_row(row: &Row) -> Result<Self> {
        // SQLite lets a column hold anything, and what cannot be read must still fail its seal.
        let numbers = NUMBERS.map(|column| row.get::<Option<i64>>(column).map_err(drop));
        let texts = TEXTS.map(|column| row.get::<Option<String>>(column).map_err(drop));
        let text = |column| row.get::<Option<String>>(column).ok().flatten();
        let uin = row.get::<Option<i64>>("uin").ok().flatten().map(|uin| uin.to_string());
        let searched = Vec::from_iter(SEARCHED.map(text).into_iter().chain([uin]).flatten());
        Ok(Self {
            id: row.get("id")?,
            content: to_json(&(numbers, texts)),
            words: searched.join(" "),
            amount: row.get("amount").unwrap_or_default(),
            folded_text: text("folded_text"),
            previous_id: row.get("previous_id").unwrap_or_default(),
            seal: text("seal"),
        })
    }
}
