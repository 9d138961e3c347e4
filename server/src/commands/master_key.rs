use access::Rotated;
use anyhow::Result;
use clap::Subcommand;
use desk::Desk;

use super::operator;

#[derive(Subcommand)]
pub enum MasterKey {
    /// Encrypt every stored secret under a new key
    Rotate,
    /// Add the next key to master.key without using it, to give it to every node before rotating
    Prepare,
    /// Go on under a new key when master.key is lost for good. Its secrets must be entered again
    ReplaceLost,
}

impl MasterKey {
    pub async fn run(self, desk: Desk) -> Result<()> {
        match self {
            Self::Rotate => {
                let Rotated { key_id, resealed, unreadable } =
                    desk.access.rotate_master_key(&operator()).await?;
                println!("Secrets now under key {key_id}: {resealed}");
                println!("Keep a new copy of master.key. Its earlier lines open earlier backups.");
                print_unreadable(&unreadable);
            }
            Self::Prepare => {
                let key_id = desk.access.prepare_master_key(&operator()).await?;
                println!("master.key holds the next key, {key_id}.");
                println!("Copy it to every node, and then run `master-key rotate`.");
            }
            Self::ReplaceLost => {
                let unreadable = desk.access.replace_lost_master_key(&operator()).await?;
                println!(
                    "master.key holds a new key. Keep a copy. The audit log has been resealed."
                );
                print_unreadable(&unreadable);
            }
        }
        Ok(())
    }
}

fn print_unreadable(owners: &[String]) {
    if !owners.is_empty() {
        println!("No key opens these, so enter them again: {}", owners.join(", "));
    }
}
