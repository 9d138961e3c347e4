use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::Context;
use jiff::Timestamp;
use secrecy::SecretString;
use tokio::sync::RwLock;

use crate::{
    Clock, Result,
    db::{Db, Migrations},
    jobs::Jobs,
    private_file,
    vault::{Place, Vault},
};

/// One for each process.
pub struct Platform {
    pub db: Db,
    pub data_dir: PathBuf,
    pub vault: Vault,
    pub secret_places: &'static [Place],
    pub jobs: Jobs,
    /// Whether this process may still send anything. Each send holds it from start to finish.
    pub may_send: Arc<RwLock<bool>>,
    pub clock: Clock,
    pub started_at: Timestamp,
}

impl Platform {
    pub async fn open(
        data_dir: PathBuf,
        database_url: Option<SecretString>,
        clock: Clock,
        migrations: &'static Migrations,
        secret_places: &'static [Place],
    ) -> Result<Self> {
        prepare_data_dir(&data_dir)
            .with_context(|| format!("cannot create {}", data_dir.display()))?;
        Ok(Self {
            db: Db::open(&data_dir, database_url, migrations).await?,
            vault: Vault::new(&data_dir),
            data_dir,
            secret_places,
            jobs: Jobs::default(),
            may_send: Arc::new(RwLock::new(true)),
            started_at: clock.now(),
            clock,
        })
    }

    pub fn now(&self) -> Timestamp {
        self.clock.now()
    }

    /// Whether the database answers, and is one that this program may write to.
    pub async fn is_ready(&self) -> bool {
        self.db.check_usable(&self.db).await.is_ok()
    }
}

fn prepare_data_dir(path: &Path) -> std::io::Result<()> {
    let mut builder = std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)?;
    #[cfg(unix)]
    for name in ["master.key", "desk.db", "desk.db-wal", "desk.db-shm"] {
        private_file::close_to_strangers(&path.join(name));
    }
    private_file::remove_abandoned(path);
    Ok(())
}
