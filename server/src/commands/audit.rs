use access::audit::{Anchor, Breach, Intact};
use anyhow::{Result, bail};
use clap::Subcommand;
use desk::Desk;
use model::vendor_time;

use super::{operator, parsed};

#[derive(Subcommand)]
pub enum Audit {
    /// Check that no entry has been altered or removed, and name the first that has
    Verify {
        /// The last line of an earlier check. The log must still hold that entry
        #[arg(long, value_name = "ID:SEAL", value_parser = parsed::<Anchor>)]
        anchor: Option<Anchor>,
    },
    /// Accept the log as it stands and begin a new chain, as after a time without the master key
    Reseal,
}

impl Audit {
    pub async fn run(self, desk: Desk) -> Result<()> {
        let anchor = match self {
            Self::Verify { anchor } => anchor,
            Self::Reseal => desk.access.reseal_audit_log(&operator()).await.map(|()| None)?,
        };
        match desk.access.verify_audit_log(&operator(), anchor.as_ref()).await? {
            Ok(intact) => println!("{}", describe(intact)),
            Err(breach) => bail!(explain(breach)),
        }
        Ok(())
    }
}

fn describe(Intact { entries, begun_at, adopted, last }: Intact) -> String {
    let begun = format!("{} {}", vendor_time::format(begun_at), vendor_time::ZONE_NAME);
    let anchor = last.map(|anchor| format!("\n{anchor}")).unwrap_or_default();
    format!(
        "The audit log is intact. Entries: {entries}\n\
         Its chain began at {begun}. Entries sealed as they stood then: {adopted}{anchor}"
    )
}

fn explain(breach: Breach) -> String {
    match breach {
        Breach::Altered { id } => {
            format!("entry {id} has been altered, or entries just before it have been removed")
        }
        Breach::Removed { after, last } if last == after + 1 => format!("entry {last} has been removed"),
        Breach::Removed { after, last } => {
            format!("entries {} to {last} have been removed", after + 1)
        }
        Breach::CutOff { after } => format!("entries from {} on have been removed", after + 1),
        Breach::Unsealed { first, count } => format!(
            "entry {first} is not sealed (unsealed entries: {count}). Either the master key was \
             missing or wrong when it was written, or someone put it into the database. \
             Once you know which, `audit reseal` accepts the log as it stands"
        ),
        Breach::AnchorMissing { id } => format!(
            "entry {id} is not as the anchor has it. The log has been cut short, restored from an \
             earlier copy, or resealed"
        ),
        Breach::NoChain => "the log has no chain. On PostgreSQL one begins with the first \
             connection. If there is one, check --data-dir: without a mistake there, the chain has been removed"
            .to_owned(),
        Breach::KeyUnreadable(why) => format!("the log cannot be checked: {why}"),
    }
}
