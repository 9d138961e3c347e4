//! What staff write about a customer for each other. Unlike a remark, it never reaches the vendor.

use access::prelude::*;
use platform::fingerprint;

use crate::{CustomerDesk, CustomerProblem};

pub const MAX_NOTE_CHARS: usize = 2000;
const MAX_NOTES: usize = 200;

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Note {
    pub id: String,
    pub text: String,
    author_id: Option<i64>,
    pub author: String,
    pub created_at: Timestamp,
}

impl Note {
    /// People may remove their own, and approvers anyone's.
    pub fn can_be_removed_by(&self, actor: &Actor) -> bool {
        actor.can(actor.permission_to_withdraw(self.author_id))
    }
}

impl CustomerDesk {
    /// Newest first.
    pub async fn notes(&self, actor: &Actor, connection: &str, uin: Uin) -> Result<Vec<Note>> {
        let customer = self.customer(actor, connection, uin).await?.row();
        let all = sql!("SELECT * FROM customer_notes").then(customer.only());
        all.then(sql!("ORDER BY ordinal DESC")).all(&self.db).await
    }

    /// A form that is sent twice, with the same `key` and text, adds one note.
    pub async fn add_note(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        key: &str,
        text: &str,
    ) -> Result<()> {
        actor.require(Permission::EditCustomers)?;
        let customer = self.customer(actor, connection, uin).await?;
        let text = input::paragraphs(text, MAX_NOTE_CHARS)
            .map_err(|problem| Error::invalid("text", problem))?;
        let mut tx = self.db.write().await?;
        let count = sql!("SELECT COUNT(*) FROM customer_notes").then(customer.row().only());
        if count.one::<usize>(&mut tx).await? >= MAX_NOTES {
            return Err(Error::refused(CustomerProblem::TooManyNotes { limit: MAX_NOTES }));
        }
        let insert = sql!(
            "INSERT INTO customer_notes (id, connection_id, uin, text, author_id, author, created_at)
             VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
            fingerprint(format!("{} {uin} {key} {text}", customer.connection_id)),
            customer.connection_id,
            uin,
            text,
            actor.user_id(),
            actor.name(),
            self.now(),
        );
        if insert.run(&mut tx).await? > 0 {
            let entry = Entry { note: Some(text), ..customer.entry(actor, Action::NoteAdded) };
            self.access.audit(&mut tx, entry).await?;
        }
        tx.commit().await
    }

    /// Its text stays in the audit log.
    pub async fn remove_note(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        id: &str,
    ) -> Result<()> {
        actor.require(Permission::EditCustomers)?;
        let customer = self.customer(actor, connection, uin).await?;
        let mut tx = self.db.write().await?;
        let that =
            sql!("FROM customer_notes").then(customer.row().only()).then(sql!("AND id = ?", id));
        let Some(note) = sql!("SELECT *").then(that.clone()).optional::<Note>(&mut tx).await?
        else {
            return Ok(());
        };
        actor.require(actor.permission_to_withdraw(note.author_id))?;
        sql!("DELETE").then(that).run(&mut tx).await?;
        let entry = customer.entry(actor, Action::NoteRemoved);
        self.access.audit(&mut tx, Entry { note: Some(note.text), ..entry }).await?;
        tx.commit().await
    }
}
