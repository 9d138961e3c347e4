use cloud::tencent::partner::LineCodes;
use model::{Month, Paging};

use super::OwnLine;
use crate::{Desk, Result, access::Actor};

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

impl Desk {
    /// The next page is read too, because the vendor's count of lines cannot be trusted.
    pub async fn own_lines(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: OwnLineFilter,
        page: u32,
    ) -> Result<OwnLines> {
        let account = self.own_account(actor, connection, month).await?;
        let read = |number| {
            account.lines(month, filter.codes(), Paging::new(number, Paging::DEFAULT_SIZE))
        };
        let (lines, next) = tokio::join!(read(page), read(page.max(1).saturating_add(1)));
        // If that failed, the person can still try it.
        Ok(OwnLines { lines: lines?, has_more: !next.is_ok_and(|next| next.is_empty()) })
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
