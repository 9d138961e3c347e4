use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use desk::{
    Desk,
    backups::{Aftermath, Contents, Copied, Restored, TypedConfirmation, UnreadableSecrets},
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

#[derive(Args)]
pub struct ConfirmRestore {
    /// The number after that of the last invoice that anyone was sent
    #[arg(long = "next-statement", value_name = "N")]
    next_invoice: String,
    /// The same for credit notes
    #[arg(long, value_name = "N")]
    next_credit_note: String,
    /// A user who was disabled after the backup; may be repeated
    #[arg(long = "disable", value_name = "USER")]
    users_to_disable: Vec<String>,
    /// A token that was revoked after the backup; may be repeated
    #[arg(long = "revoke", value_name = "ID")]
    tokens_to_revoke: Vec<i64>,
}

impl ConfirmRestore {
    pub async fn run(self, desk: Desk) -> Result<()> {
        let Self { next_invoice, next_credit_note, users_to_disable, tokens_to_revoke } = self;
        let typed = TypedConfirmation {
            next_invoice,
            next_credit_note,
            users_to_disable,
            tokens_to_revoke,
        };
        desk.confirm_restore(&operator(), &typed).await?;
        println!("The restore is confirmed.");
        Ok(())
    }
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
        let Restored { contents, replaced, skipped_numbers, aftermath } =
            restored.with_context(|| format!("cannot restore {}", self.file.display()))?;
        let taken_at = vendor_time::format(contents.taken_at);
        println!("Restored {}, as of {taken_at} {}.", size_of(contents), vendor_time::ZONE_NAME);
        if let Some(path) = replaced {
            println!("What it replaced is in {}", path.display());
        }
        let (numbering, today) = (desk.billing.numbering(&operator()).await?, desk.billing.today());
        for (kind, serials) in skipped_numbers {
            let [first, last] = [serials.start(), serials.end()]
                .map(|serial| numbering.of(kind).pattern.number(*serial, today));
            println!(
                "{first} to {last} came after the backup. They are forgotten, and their numbers are not used again."
            );
        }
        print_aftermath(aftermath);
        if desk.access.needs_setup().await? {
            println!(
                "No admin is left. Add one with `user add NAME --role admin --password-stdin`."
            );
        }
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
    println!("Everyone is signed out.");
    if aftermath.awaits_confirmation {
        println!(
            "What happened after the backup is not known here. Nothing is issued, only admins can sign in, \
             and tokens wait, until an admin confirms the next numbers and who still has access: in the \
             browser, or with `confirm-restore --next-statement N --next-credit-note N`."
        );
    } else {
        println!("Users, tokens, passwords and keys that were ended or replaced since stay so.");
    }
}
