//! Links to the vendor's bill files. The desk hands them on, and never follows one.

use std::time::Duration;

use access::prelude::*;
use cloud::Priority;
use model::VendorFailure;

use super::{FileLanguage, FileLink, FileRows};
use crate::{UsageDesk, UsageProblem};

/// A small file is ready within these. For a large one the page asks again.
const ASKS: usize = 3;
const PAUSE: Duration = Duration::from_secs(1);
const FIRST_MONTH: (i16, i8) = (2022, 6);
const FIRST_MONTH_BY_RESOURCE: (i16, i8) = (2023, 11);
/// Packs are made at one o'clock on the fifth of the next month.
const PACKS_AFTER: Duration = Duration::from_hours(4 * 24 + 1);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BillFile {
    Customer(Uin, FileRows),
    /// A file for each customer, in one archive.
    Pack(FileRows),
    Commission,
    /// With a customer's own key.
    Own(FileRows),
}

impl BillFile {
    /// Whether the vendor can have this file for the month.
    pub fn check(self, month: Month, now: Timestamp) -> std::result::Result<(), Problem> {
        month.check_begun(now)?;
        let first = match self {
            Self::Customer(_, FileRows::Resources) | Self::Pack(FileRows::Resources) => {
                FIRST_MONTH_BY_RESOURCE
            }
            Self::Commission => return Ok(()),
            _ => FIRST_MONTH,
        };
        if (month.year(), month.number()) < first {
            Err(UsageProblem::NoFileSoEarly.into())
        } else if matches!(self, Self::Pack(_)) && now < month.next().starts_at() + PACKS_AFTER {
            Err(UsageProblem::MonthNotBilled.into())
        } else {
            Ok(())
        }
    }
}

impl UsageDesk {
    /// `None` if the vendor is still making the file. Asking again is harmless.
    pub async fn bill_file(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        file: BillFile,
        language: FileLanguage,
    ) -> Result<Option<FileLink>> {
        let check = || file.check(month, self.now()).map_err(Error::Refused);
        let (customer, rows) = match file {
            BillFile::Own(rows) => {
                let account = self.own_account(actor, connection, month).await?;
                check()?;
                return self.once_ready(|| account.bill_file(month, rows)).await;
            }
            BillFile::Customer(uin, rows) => {
                (Some(self.customers.customer(actor, connection, uin).await?.uin), Some(rows))
            }
            BillFile::Pack(rows) => (None, Some(rows)),
            BillFile::Commission => (None, None),
        };
        let partner = self
            .connections
            .partner(self.connections.connection(actor, connection).await?.id, Priority::Person)
            .await?;
        check()?;
        match rows {
            Some(rows) => {
                self.once_ready(|| partner.bill_file(customer, month, rows, language)).await
            }
            None => self.once_ready(|| partner.commission_file(month)).await,
        }
    }

    async fn once_ready<F>(&self, ask: impl Fn() -> F) -> Result<Option<FileLink>>
    where
        F: Future<Output = std::result::Result<Option<FileLink>, VendorFailure>>,
    {
        for _ in 1..ASKS {
            if let Some(link) = ask().await? {
                return Ok(Some(link));
            }
            self.clock.sleep(PAUSE).await;
        }
        Ok(ask().await?)
    }
}
