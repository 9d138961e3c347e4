use access::prelude::*;
use cloud::tencent::partner::{LineCodes, OwnPage};
use model::{Cause, Paging};

use super::OwnLine;
use crate::UsageDesk;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum PayMode {
    Subscription,
    PayAsYouGo,
}

/// Named as the vendor codes them. Its three sets of codes for subscriptions overlap, and this is
/// the one that covers refunds too.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
    strum::IntoStaticStr,
)]
#[strum(serialize_all = "snake_case")]
pub enum TransactionType {
    PrepayPurchase,
    PrepayRenew,
    PrepayModify,
    PrepayReturn,
    PostpayDeduct,
    PostpayDeductH,
    PostpayDeductD,
    PostpayDeductM,
    PostpayDeductS,
    OfflineDeduct,
    OnlineDeduct,
    ReconDeduct,
    ReconIncrease,
    ReconGuarantee,
    RipayPurchase,
    RiHourPay,
    SvpHourPay,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct OwnLineFilter {
    pub pay_mode: Option<PayMode>,
    pub transaction_type: Option<TransactionType>,
}

impl OwnLineFilter {
    fn codes(self) -> LineCodes {
        LineCodes {
            pay_mode: self.pay_mode.map(|mode| match mode {
                PayMode::Subscription => "prePay",
                PayMode::PayAsYouGo => "postPay",
            }),
            transaction_type: self.transaction_type.map(Into::into),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OwnLines {
    pub lines: Vec<OwnLine>,
    pub has_more: bool,
}

impl UsageDesk {
    /// The vendor's count of lines cannot be trusted alone, but the next page takes a second more.
    /// So that is read only where the count and the page's length disagree.
    pub async fn own_lines(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: OwnLineFilter,
        page: u32,
    ) -> Result<OwnLines> {
        let account = self.own_account(actor, connection, month).await?;
        let paging = Paging::new(page, Paging::DEFAULT_SIZE);
        let OwnPage { lines, stated_total } = account.lines(month, filter.codes(), paging).await?;
        let length = i64::try_from(lines.len()).unwrap_or(i64::MAX);
        let (is_full, seen) = (length >= paging.limit(), paging.offset().saturating_add(length));
        let has_more = match stated_total {
            _ if lines.is_empty() => false,
            Some(total) if is_full && total > seen => true,
            Some(total) if !is_full && total == seen => false,
            _ => {
                let next = Paging::new(paging.number().saturating_add(1), Paging::DEFAULT_SIZE);
                match account.lines(month, filter.codes(), next).await {
                    Ok(next) => !next.lines.is_empty() && next.lines != lines,
                    // After any other failure, the person can still try it.
                    Err(failure) => failure.cause != Cause::Refused,
                }
            }
        };
        Ok(OwnLines { lines, has_more })
    }

    pub async fn all_own_lines(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: OwnLineFilter,
    ) -> Result<Vec<OwnLine>> {
        let account = self.own_account(actor, connection, month).await?;
        Ok(account.all_lines(month, filter.codes()).await?)
    }
}
