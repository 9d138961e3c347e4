use std::{path::PathBuf, sync::Arc, time::Duration};

use access::{AccessDesk, SignInRules};
use anyhow::Context;
use billing::{
    BillingDesk,
    companies::{OwnCompanies, unseen_entries},
};
use books::{
    BooksDesk,
    receivables::{OpenBalances, overdue_accounts},
};
use cloud::{Calendar, Clock, Transport};
use connections::{ConnectionDesk, SharedCalendar};
use courier::{MailTokens, Webhooks};
use credit::CreditDesk;
use customers::CustomerDesk;
use documents::FontShelf;
use platform::{Area, Platform, Result};
use resources::ResourceDesk;
use secrecy::SecretString;
use usage::UsageDesk;
use workflow::WorkflowDesk;

use crate::{secrets::PLACES, upgrade::MIGRATIONS};

const NO_CLIENT: &str = "cannot set up the HTTP client";

pub struct Settings {
    /// Holds the master key, and the database unless `database_url` names another.
    pub data_dir: PathBuf,
    pub database_url: Option<SecretString>,
    pub clock: Clock,
    /// Off only against a sandbox whose own limits are lifted.
    pub keep_vendor_rate_limits: bool,
    pub vendor_timeout: Duration,
    pub sign_in_rules: SignInRules,
    /// What invoices can be printed in. By default, the system's fonts alone.
    pub fonts: FontShelf,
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
            fonts: FontShelf::default(),
        }
    }
}

/// An open installation, with a handle on each area. Clones are cheap and share everything.
#[derive(Clone, Area)]
pub struct Desk {
    platform: Arc<Platform>,
    pub access: Arc<AccessDesk>,
    pub connections: Arc<ConnectionDesk>,
    pub workflow: Arc<WorkflowDesk>,
    pub customers: Arc<CustomerDesk>,
    pub usage: Arc<UsageDesk>,
    pub credit: Arc<CreditDesk>,
    pub resources: Arc<ResourceDesk>,
    pub billing: Arc<BillingDesk>,
    pub books: Arc<BooksDesk>,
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
            fonts,
        } = settings;
        let platform = Arc::new(
            Platform::open(data_dir, database_url, clock.clone(), &MIGRATIONS, PLACES).await?,
        );
        let calendar = keep_vendor_rate_limits
            .then(|| Arc::new(SharedCalendar(platform.db.clone())) as Arc<dyn Calendar>);
        let transport = Transport::new(clock, calendar, vendor_timeout).context(NO_CLIENT)?;

        // An area is given the earlier ones that it names, and whatever else it needs.
        macro_rules! area {
            ($handle:ident { $($earlier:ident),* $(; $($own:tt)*)? }) => {
                Arc::new($handle { platform: platform.clone(), $($earlier: $earlier.clone(),)* $($($own)*)? })
            };
        }
        let access = area!(AccessDesk { ; sign_in_rules, withheld_entries: unseen_entries });
        let connections = area!(ConnectionDesk { access; transport });
        let webhooks = Webhooks::new().context(NO_CLIENT)?;
        let mail_tokens = MailTokens::new().context(NO_CLIENT)?;
        let workflow = area!(WorkflowDesk { access; webhooks, mail_tokens });
        let customers =
            area!(CustomerDesk { access, connections, workflow; owners: Arc::new(OwnCompanies) });
        let usage = area!(UsageDesk { access, connections, customers });
        let credit =
            area!(CreditDesk { access, connections, workflow, customers; overdue_accounts });
        let resources = area!(ResourceDesk { connections, workflow });
        let receivables = Arc::new(OpenBalances);
        let billing = area!(BillingDesk { access, connections, workflow, customers, usage; fonts, receivables });
        let books = area!(BooksDesk { access, connections, billing });
        Ok(Self {
            platform,
            access,
            connections,
            workflow,
            customers,
            usage,
            credit,
            resources,
            billing,
            books,
        })
    }

    /// Deletes what has expired or was abandoned.
    pub async fn sweep(&self) -> Result<()> {
        self.access.sweep_sessions().await?;
        self.sweep_submissions().await?;
        self.access.sweep_sign_in_attempts().await?;
        self.credit.sweep_batch_drafts().await?;
        self.resources.sweep_quota_imports().await?;
        self.access.sweep_held_files().await?;
        self.credit.sweep_sign_ups().await?;
        self.workflow.sweep_alerts().await?;
        self.sweep_nodes().await?;
        self.usage.sweep_bill_copies().await
    }
}
