use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use desk::{
    Desk,
    backups::{Aftermath, Contents, Copied, Restored, UnreadableSecrets},
};
use model::vendor_time;

use super::{Storage, listen::stop_signal, operator};

#[derive(Args)]
pub struct Backup {
    /// Written whole or not at all. It replaces an earlier backup, and no other file
    file: PathBuf,
}

#[derive(Args)]
pub struct Restore {
    file: PathBuf,
    /// Restore even though master.key does not open the backup's secrets
    #[arg(long)]
    without_master_key: bool,
}

impl Backup {
    pub async fn run(self, desk: Desk) -> Result<()> {
        let (actor, name) = (operator(), self.file.display());
        let contents = tokio::select! {
            taken = desk.back_up(&actor, &self.file) => taken.with_context(|| format!("cannot write {name}"))?,
            () = stop_signal()? => bail!("stopped; nothing was written"),
        };
        println!("{name}: {}", size_of(contents));
        println!(
            "It does not hold master.key, which a restore needs. Keep a copy of that elsewhere."
        );
        Ok(())
    }
}

impl Restore {
    pub async fn run(self, storage: Storage) -> Result<()> {
        let desk = storage.open_quietly().await.context("cannot restore here (if this database is damaged or too new, restore into an empty one)")?;
        let unreadable = if self.without_master_key {
            UnreadableSecrets::Accept
        } else {
            UnreadableSecrets::Refuse
        };
        let restored = desk.restore(&operator(), &self.file, unreadable).await;
        let Restored { contents, replaced, aftermath } =
            restored.with_context(|| format!("cannot restore {}", self.file.display()))?;
        let taken_at = vendor_time::format(contents.taken_at);
        println!("Restored {}, as of {taken_at} {}.", size_of(contents), vendor_time::ZONE_NAME);
        if let Some(path) = replaced {
            println!("What it replaced is in {}", path.display());
        }
        print_aftermath(aftermath);
        Ok(())
    }
}

pub async fn copy_to_postgres(storage: Storage) -> Result<()> {
    if storage.database_url.as_deref().unwrap_or_default().is_empty() {
        bail!("name the PostgreSQL database with DESK_DATABASE_URL or --database-url");
    }
    let desk = storage.open_quietly().await?;
    let Copied { contents, aftermath } = desk.copy_from_sqlite(&operator()).await?;
    println!("Copied and counted {}.", size_of(contents));
    println!("The SQLite database is retired. From now on, run with DESK_DATABASE_URL set.");
    if let Some(aftermath) = aftermath {
        println!("It had been copied before, so this copy is treated as a restored backup.");
        print_aftermath(aftermath);
    }
    Ok(())
}

fn size_of(Contents { rows, tables, .. }: Contents) -> String {
    format!("{rows} rows in {tables} tables")
}

fn print_aftermath(aftermath: Aftermath) {
    println!(
        "Allocations now unknown, to be looked up and never sent: {}",
        aftermath.unknown_allocations
    );
    println!("Suspensions and resumptions now unknown: {}", aftermath.unknown_suspensions);
    println!("Requests for approval closed: {}", aftermath.closed_approvals);
    if aftermath.are_top_ups_paused {
        println!("Top-ups are paused until an approver resumes them.");
    }
    println!(
        "Statements issued since then are forgotten. Before you issue more, move the numbers past theirs in Settings."
    );
    println!(
        "Everyone is signed out. Users, passwords and tokens are as they were then: check them."
    );
}
