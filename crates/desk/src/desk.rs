use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use anyhow::Context;
use cloud::{Calendar, Clock, Transport};
use courier::{MailTokens, Webhooks};
use documents::FontShelf;
use jiff::Timestamp;
use secrecy::SecretString;
use tokio::sync::RwLock;

use crate::{
    Result, access::SignInRules, connections::SharedCalendar, db::Db, jobs::Jobs, private_file,
    vault::Vault,
};

pub struct Settings {
    /// Holds the master key, and the database unless `database_url` names another.
    pub data_dir: PathBuf,
    pub database_url: Option<SecretString>,
    pub clock: Clock,
    /// Off only against a sandbox whose own limits are lifted.
    pub keep_vendor_rate_limits: bool,
    pub vendor_timeout: Duration,
    pub sign_in_rules: SignInRules,
}

impl Settings {
    pub fn new(data_dir: PathBuf) -> Self {
        Self {
            data_dir,
            database_url: None,
            clock: Clock::system(),
            keep_vendor_rate_limits: true,
            vendor_timeout: Transport::DEFAULT_TIMEOUT,
            sign_in_rules: SignInRules::default(),
        }
    }
}

/// An open installation. Clones are cheap and share everything.
#[derive(Clone)]
pub struct Desk {
    pub(crate) db: Db,
    pub(crate) data_dir: PathBuf,
    pub(crate) vault: Vault,
    pub(crate) transport: Transport,
    pub(crate) webhooks: Webhooks,
    pub(crate) mail_tokens: MailTokens,
    pub(crate) fonts: FontShelf,
    pub(crate) jobs: Jobs,
    /// Whether this process may still send anything. Each send holds it from start to finish.
    pub(crate) may_send: Arc<RwLock<bool>>,
    pub(crate) clock: Clock,
    pub(crate) started_at: Timestamp,
    pub(crate) sign_in_rules: SignInRules,
}

impl Desk {
    /// Creates or migrates the database as needed.
    pub async fn open(settings: Settings) -> Result<Self> {
        let Settings {
            data_dir,
            database_url,
            clock,
            keep_vendor_rate_limits,
            vendor_timeout,
            sign_in_rules,
        } = settings;
        prepare_data_dir(&data_dir)
            .with_context(|| format!("cannot create {}", data_dir.display()))?;
        let db = Db::open(&data_dir, database_url, &crate::upgrade::MIGRATIONS).await?;
        let calendar = keep_vendor_rate_limits
            .then(|| Arc::new(SharedCalendar(db.clone())) as Arc<dyn Calendar>);
        let transport = Transport::new(clock.clone(), calendar, vendor_timeout)
            .context("cannot set up the HTTP client")?;
        let webhooks = Webhooks::new().context("cannot set up the HTTP client")?;
        Ok(Self {
            db,
            vault: Vault::new(&data_dir),
            data_dir,
            transport,
            webhooks,
            mail_tokens: MailTokens::new().context("cannot set up the HTTP client")?,
            fonts: FontShelf::default(),
            jobs: Jobs::default(),
            may_send: Arc::new(RwLock::new(true)),
            started_at: clock.now(),
            clock,
            sign_in_rules,
        })
    }

    pub fn now(&self) -> Timestamp {
        self.clock.now()
    }

    /// Whether the database answers, and is one that this program may write to.
    pub async fn is_ready(&self) -> bool {
        self.db.check_usable(&self.db).await.is_ok()
    }

    /// Deletes what has expired or was abandoned.
    pub async fn sweep(&self) -> Result<()> {
        self.sweep_sessions().await?;
        self.sweep_submissions().await?;
        self.sweep_sign_in_attempts().await?;
        self.sweep_batch_drafts().await?;
        self.sweep_quota_imports().await?;
        self.sweep_held_files().await?;
        self.sweep_sign_ups().await?;
        self.sweep_alerts().await?;
        self.sweep_nodes().await?;
        self.sweep_bill_copies().await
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
