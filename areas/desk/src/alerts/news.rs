//! What an alert says. Its JSON is stored and is sent to webhooks, so fields may be added but
//! never renamed.

use access::prelude::*;
use books::receivables::Overdue;
use cloud::quotas::Quota;
use credit::{news::OutcomeNews, requests::Subject, thresholds::Threshold, top_ups::Hold};
use customers::Deletion;
use model::{Cash, VendorFailure};
use platform::db::stored_as_json;
use serde::{Deserialize, Serialize};
use workflow::{
    alerts::{AlertTopic, Newsworthy},
    approvals::ApprovalNews,
};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", content = "data", rename_all = "snake_case")]
pub enum News {
    CustomerLow {
        uin: Uin,
        name: String,
        #[serde(flatten)]
        shortfall: Shortfall,
    },
    PoolLow(Shortfall),
    /// The partner's own account with the vendor, without which no customer can buy.
    BalanceLow(Shortfall),
    /// The vendor is about to delete a suspended customer's data, or has.
    DataAtRisk {
        uin: Uin,
        name: String,
        #[serde(flatten)]
        deletion: Deletion,
        is_last_warning: bool,
    },
    TopUpHeld {
        uin: Uin,
        name: String,
        hold: Hold,
    },
    QuotaPressure(PressedQuota),
    /// This and the next are raised on the company's first account. One without any has no `uin`.
    Overdue {
        uin: Option<Uin>,
        #[serde(flatten)]
        overdue: Overdue,
    },
    /// Its email was given up, and it has not been paid.
    #[serde(rename = "statement_undelivered")]
    InvoiceUndelivered {
        number: String,
        uin: Option<Uin>,
        name: String,
        #[serde(default)]
        addresses: String,
    },
    /// Greatly, after it was charged. No approver has decided on that.
    BillChanged {
        uin: Uin,
        name: String,
        month: Month,
        amounts: Vec<Cash>,
    },
    SyncFailing {
        part: SyncPart,
        failure: VendorFailure,
    },
    #[serde(untagged)]
    Approval(ApprovalNews<Subject>),
    #[serde(untagged)]
    Outcome(OutcomeNews),
}
stored_as_json!(News);

pub type Alert = workflow::alerts::Alert<News>;

impl Newsworthy for News {
    fn topic(&self) -> AlertTopic {
        match self {
            Self::CustomerLow { .. }
            | Self::PoolLow(_)
            | Self::BalanceLow(_)
            | Self::DataAtRisk { .. }
            | Self::TopUpHeld { .. } => AlertTopic::LowCredit,
            Self::Overdue { .. } | Self::InvoiceUndelivered { .. } | Self::BillChanged { .. } => {
                AlertTopic::Receivables
            }
            Self::QuotaPressure(_) => AlertTopic::Quotas,
            Self::SyncFailing { .. } => AlertTopic::Sync,
            Self::Approval(news) => news.topic(),
            Self::Outcome(news) => news.topic(),
        }
    }

    fn cause(&self) -> String {
        let measure = |shortfall: &Shortfall| <&str>::from(shortfall.threshold);
        match self {
            Self::CustomerLow { uin, shortfall, .. } => {
                format!("customer {uin} {}", measure(shortfall))
            }
            Self::PoolLow(shortfall) => format!("pool {}", measure(shortfall)),
            Self::BalanceLow(shortfall) => format!("balance {}", measure(shortfall)),
            Self::DataAtRisk { uin, is_last_warning, .. } => {
                format!("deletion {uin} {}", if *is_last_warning { "last" } else { "first" })
            }
            Self::TopUpHeld { uin, hold, .. } => format!("top-up {uin} {hold}"),
            Self::QuotaPressure(PressedQuota {
                key, product_code, project_id, region_id, ..
            }) => {
                format!("quota {project_id} {region_id} {product_code} {key}")
            }
            Self::Overdue { overdue, .. } => format!("overdue {}", overdue.company_id),
            Self::InvoiceUndelivered { number, .. } => format!("undelivered {number}"),
            Self::BillChanged { uin, month, .. } => format!("changed {uin} {month}"),
            Self::SyncFailing { part, .. } => format!("sync {part}"),
            Self::Approval(news) => news.cause(),
            Self::Outcome(news) => news.cause(),
        }
    }
}

/// A project's quota has no region, and an account's has no project.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct PressedQuota {
    pub key: String,
    pub name: String,
    pub product_code: String,
    pub project_id: String,
    pub region_id: String,
    /// The name of the project or the region.
    pub place: String,
    /// A region has a second name.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub place_in_chinese: String,
    pub used: i64,
    pub limit: i64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shortfall {
    pub available: Amount,
    pub days_left: Option<i64>,
    pub threshold: Threshold,
}

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum SyncPart {
    Customers,
    Histories,
    Bills,
    Costs,
    SubResellers,
    Vouchers,
    Quotas,
}

impl From<Quota> for News {
    fn from(quota: Quota) -> Self {
        let Quota { key, name, product_code, project_id, region_id, .. } = quota;
        let (place, place_in_chinese) = if project_id.is_empty() {
            (quota.region_name.english, quota.region_name.chinese)
        } else {
            (quota.project_name, String::new())
        };
        let [used, limit] = [quota.used, quota.limit].map(Option::unwrap_or_default);
        Self::QuotaPressure(PressedQuota {
            key,
            name,
            product_code,
            project_id,
            region_id,
            place,
            place_in_chinese,
            used,
            limit,
        })
    }
}
