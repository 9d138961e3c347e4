//! A file that waits for its uploader to name its encoding. Nobody else sees it.

use std::time::Duration;

use anyhow::Context;
use model::Permission;
use platform::{prelude::*, random_token};
use tables::Encoding;

use crate::{AccessDesk, AccessProblem, Actor};

const KEPT_FOR: Duration = Duration::from_hours(24);
const MAX_FILES_PER_PERSON: i64 = 3;
const MAX_NAME_CHARS: usize = 120;

pub struct HeldFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl AccessDesk {
    /// Returns its id.
    pub async fn hold_file(&self, actor: &Actor, file: &HeldFile) -> Result<String> {
        actor.require(Permission::Read)?;
        let name: String = input::visible(&file.name).take(MAX_NAME_CHARS).collect();
        let (id, mut tx) = (random_token(), self.db.write().await?);
        let make_room = sql!(
            "DELETE FROM held_files WHERE user_id = ? AND id NOT IN (
                 SELECT id FROM held_files WHERE user_id = ? ORDER BY held_at DESC LIMIT ?)",
            actor.user_id,
            actor.user_id,
            MAX_FILES_PER_PERSON - 1,
        );
        make_room.run(&mut tx).await?;
        let insert = sql!(
            "INSERT INTO held_files (id, user_id, name, hex, held_at) VALUES (?, ?, ?, ?, ?)",
            id,
            actor.user_id,
            name,
            hex::encode(&file.bytes),
            self.now(),
        );
        insert.run(&mut tx).await?;
        tx.commit().await.map(|()| id)
    }

    pub async fn held_file(&self, actor: &Actor, id: &str) -> Result<HeldFile> {
        actor.require(Permission::Read)?;
        let found = sql!(
            "SELECT name, hex FROM held_files WHERE id = ? AND user_id = ?",
            id,
            actor.user_id
        );
        let found = found.optional::<(String, String)>(&self.db).await?;
        let (name, hex) = found.ok_or(Error::invalid("file", AccessProblem::UploadForgotten))?;
        Ok(HeldFile { name, bytes: hex::decode(hex).context("a held file is damaged")? })
    }

    /// The one that they named last. It is only ever offered: their next file may have another.
    pub async fn last_encoding(&self, actor: &Actor) -> Result<Option<Encoding>> {
        let name = sql!("SELECT last_encoding FROM users WHERE id = ?", actor.user_id);
        let name = name.optional::<Option<String>>(&self.db).await?.flatten();
        Ok(name.and_then(|name| name.parse().ok()))
    }

    pub async fn remember_encoding(&self, actor: &Actor, encoding: Encoding) -> Result<()> {
        sql!("UPDATE users SET last_encoding = ? WHERE id = ?", encoding.to_string(), actor.user_id)
            .run(&self.db)
            .await
            .map(drop)
    }

    pub async fn sweep_held_files(&self) -> Result<()> {
        let sweep = sql!("DELETE FROM held_files WHERE held_at < ?", self.now() - KEPT_FOR);
        sweep.run(&self.db).await.map(drop)
    }
}
