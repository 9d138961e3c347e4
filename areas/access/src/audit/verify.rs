use std::{fmt, str::FromStr};

use model::{Permission, Problem};
use platform::prelude::*;

use super::{
    Action, Entry,
    chain::{Chain, Head, Origin, Stored, entries_after},
};
use crate::{AccessDesk, AccessProblem, Actor};

/// An entry's number and seal. Kept elsewhere, it later shows that the log still holds that entry,
/// and so all before it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Anchor {
    pub id: i64,
    seal: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Intact {
    pub entries: usize,
    pub begun_at: Timestamp,
    /// How many entries are older than the chain, which vouches for them only since it began.
    pub adopted: usize,
    pub last: Option<Anchor>,
}

/// The first thing that is wrong.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Breach {
    Altered {
        id: i64,
    },
    /// `last` is the newest that is missing. Ids can have gaps, so the oldest is known only as the
    /// one that followed `after`.
    Removed {
        after: i64,
        last: i64,
    },
    /// The record of where the log ends does not fit its last entry.
    CutOff {
        after: i64,
    },
    /// The chain is whole. These were written without the master key, or put in behind its back.
    Unsealed {
        first: i64,
        count: usize,
    },
    AnchorMissing {
        id: i64,
    },
    NoChain,
    KeyUnreadable(String),
}

impl AccessDesk {
    /// It takes no lock, and leaves out what is written while it reads.
    pub async fn verify_audit_log(
        &self,
        actor: &Actor,
        anchor: Option<&Anchor>,
    ) -> Result<std::result::Result<Intact, Breach>> {
        actor.require(Permission::ManageSettings)?;
        let mut tx = self.db.write().await?;
        if matches!(self.chain(&mut tx).await?, Chain::NotBegun)
            && self.may_begin_chain(&mut tx).await?
        {
            self.begin_chain(&self.sealing_key(&mut tx).await?, &mut tx).await?;
        }
        let chain = self.chain(&mut tx).await?;
        let newest: Option<i64> = sql!("SELECT MAX(id) FROM audit_entries").one(&mut tx).await?;
        tx.commit().await?;
        let (origin, end) = match chain {
            Chain::Open(origin, end) => (origin, end),
            Chain::NotBegun => return Ok(Err(Breach::NoChain)),
            Chain::Locked(error) => return Ok(Err(Breach::KeyUnreadable(format!("{error:#}")))),
        };
        let (mut walk, mut after) = (Walk::new(origin, anchor.cloned()), i64::MIN);
        while Some(after) < newest {
            let entries: Vec<Stored> = entries_after(after).all(&self.db).await?;
            after = entries.last().map_or(i64::MAX, |last| last.id);
            let mut known = entries.iter().take_while(|entry| Some(entry.id) <= newest);
            if let Err(breach) = known.try_for_each(|entry| walk.step(entry)) {
                return Ok(Err(breach));
            }
        }
        Ok(walk.finish(&end))
    }

    /// Begins a new chain over the log as it stands, and records that.
    pub async fn reseal_audit_log(&self, actor: &Actor) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        let mut tx = self.db.write().await?;
        if self.has_right_master_key(&mut tx).await? == Some(false) {
            return Err(Error::refused(AccessProblem::OtherMasterKey));
        }
        self.begin_chain(&self.sealing_key(&mut tx).await?, &mut tx).await?;
        self.audit(&mut tx, Entry::by(actor, Action::AuditResealed, "")).await?;
        tx.commit().await
    }
}

struct Walk {
    origin: Origin,
    head: Head,
    entries: usize,
    last: Option<Anchor>,
    unmet: Option<Anchor>,
    unsealed: Option<(i64, usize)>,
}

impl Walk {
    fn new(origin: Origin, unmet: Option<Anchor>) -> Self {
        Self { head: origin.first_head(), origin, entries: 0, last: None, unmet, unsealed: None }
    }

    fn step(&mut self, entry: &Stored) -> std::result::Result<(), Breach> {
        let (id, after) = (entry.id, self.head.last_id);
        let Some(seal) = entry.seal.clone() else {
            self.unsealed.get_or_insert((id, 0)).1 += 1;
            return Ok(());
        };
        if seal != self.origin.seal(&self.head, entry)
            || entry.previous_id != Some(after)
            || !entry.is_findable()
        {
            return Err(match entry.previous_id {
                Some(last) if (after + 1..id).contains(&last) => self.gap(last),
                _ => Breach::Altered { id },
            });
        }
        (self.head, self.entries) = (self.origin.head_after(id, &seal), self.entries + 1);
        self.last = Some(Anchor { id, seal });
        self.unmet.take_if(|anchor| Some(&*anchor) == self.last.as_ref());
        Ok(())
    }

    /// `last` was sealed, and the walk has not met it.
    fn gap(&self, last: i64) -> Breach {
        let after = self.head.last_id;
        match self.unsealed {
            Some((id, _)) if (after + 1..=last).contains(&id) => Breach::Altered { id },
            _ => Breach::Removed { after, last },
        }
    }

    fn finish(self, end: &Head) -> std::result::Result<Intact, Breach> {
        let after = self.head.last_id;
        if end.last_id > after {
            Err(self.gap(end.last_id))
        } else if *end != self.head {
            Err(Breach::CutOff { after })
        } else if let Some(Anchor { id, .. }) = self.unmet {
            Err(Breach::AnchorMissing { id })
        } else if let Some((first, count)) = self.unsealed {
            Err(Breach::Unsealed { first, count })
        } else {
            let Origin { begun_at, adopted, .. } = self.origin;
            Ok(Intact { entries: self.entries, begun_at, adopted, last: self.last })
        }
    }
}

impl fmt::Display for Anchor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.id, self.seal)
    }
}

impl FromStr for Anchor {
    type Err = Problem;

    fn from_str(text: &str) -> std::result::Result<Self, Problem> {
        let (id, seal) = text.trim().split_once(':').ok_or(AccessProblem::NotAnAnchor)?;
        let is_seal = hex::decode(seal).is_ok_and(|bytes| bytes.len() == 32);
        let id = id.parse().ok().filter(|_| is_seal).ok_or(AccessProblem::NotAnAnchor)?;
        Ok(Self { id, seal: seal.to_lowercase() })
    }
}
