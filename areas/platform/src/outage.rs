//! The internal failures that an admin can put right, and that people may therefore be told about.

use std::io::ErrorKind;

use crate::Error;

/// PostgreSQL's for a full disk, and then SQLite's for that and for a write, sync or growth of a file
/// that failed, as under a quota.
const DISK_FULL_CODES: [&str; 6] = ["53100", "13", "778", "1034", "4618", "4874"];
/// PostgreSQL's classes of connection failure, and of a server that is stopping or starting.
const LOST_CODE_PREFIXES: [&str; 2] = ["08", "57P"];

/// It travels inside [`Error::Internal`]. These words are for the log and the command line.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, thiserror::Error, strum::IntoStaticStr, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum Outage {
    #[error(
        "the disk is full or cannot be written to; free some space, and nothing that was saved is lost"
    )]
    DiskFull,
    #[error("the database does not answer; check its server and the network")]
    DatabaseLost,
    #[error("the database was made by a newer Reseller Desk; upgrade this program to open it")]
    DatabaseNewer,
    #[error(
        "this SQLite database has been copied to PostgreSQL and is retired; set DESK_DATABASE_URL"
    )]
    DatabaseRetired,
    #[error(
        "master.key is missing from the data folder, and the stored secrets need it; \
         put it back, or if it is lost for good run `master-key replace-lost`"
    )]
    MasterKeyMissing,
    #[error(
        "master.key in the data folder is not the one that the secrets were stored with; \
         put the right one back, or if it is lost for good run `master-key replace-lost`"
    )]
    MasterKeyWrong,
}

impl Outage {
    pub(crate) fn behind(error: &sqlx::Error) -> Option<Self> {
        use sqlx::Error::{Database, Io, PoolTimedOut, Protocol};
        match error {
            Io(error) if error.kind() == ErrorKind::StorageFull => Some(Self::DiskFull),
            Io(_) | PoolTimedOut | Protocol(_) => Some(Self::DatabaseLost),
            Database(error) => {
                let code = error.code()?;
                let is_lost = LOST_CODE_PREFIXES.iter().any(|prefix| code.starts_with(prefix));
                let is_full = DISK_FULL_CODES.contains(&&*code);
                is_full.then_some(Self::DiskFull).or(is_lost.then_some(Self::DatabaseLost))
            }
            _ => None,
        }
    }
}

impl From<Outage> for Error {
    fn from(outage: Outage) -> Self {
        Self::Internal(outage.into())
    }
}

impl Error {
    pub fn outage(&self) -> Option<Outage> {
        let Self::Internal(cause) = self else { return None };
        cause.downcast_ref().copied().or_else(|| cause.downcast_ref::<Self>()?.outage())
    }
}
