//! The same words serve the page, the emails and the webhooks.

use books::receivables::Overdue;
use credit::{
    news::{Change, OutcomeNews, StatusChange},
    requests::Subject,
    thresholds::Threshold,
};
use desk::alerts::{Alert, News, PressedQuota, Shortfall};
use workflow::{alerts::Wording, approvals::ApprovalNews};

use crate::{
    Language, cash_sums, count,
    credit::{batch_name, deletion_in_words},
    in_words, month_name, named, signed_cash, signed_usd, t, usd,
};

#[derive(Debug, Clone, Default)]
pub struct AlertWording {
    /// Where people open the desk, with no slash at its end. Without it messages carry no link.
    pub origin: Option<String>,
}

impl Wording for AlertWording {
    type News = News;

    fn alert(&self, language: &str, alert: &Alert) -> String {
        spoken(language, || {
            let text =
                t!("alert-on", connection = &alert.connection, sentence = sentence(&alert.news));
            // A message can be held up for hours, and nobody should act on stale news.
            if alert.cleared_at.is_some() { t!("alert-since-cleared", text = text) } else { text }
        })
    }

    fn link(&self, alert: &Alert) -> Option<String> {
        self.origin.as_ref().map(|origin| format!("{origin}{}", url_of(alert)))
    }

    fn digest(&self, language: &str, count: usize) -> String {
        spoken(language, || t!("alert-digest", count = count))
    }

    fn test(&self, language: &str) -> String {
        spoken(language, || t!("alert-test"))
    }
}

fn spoken(language: &str, write: impl FnOnce() -> String) -> String {
    // A line break in a vendor's text could pass for another alert.
    language.parse::<Language>().unwrap_or_default().speaking(write).replace(char::is_control, " ")
}

pub fn sentence(news: &News) -> String {
    match news {
        News::CustomerLow { uin, name, shortfall } => t!(
            "alert-customer-low",
            name = name,
            uin = uin.to_string(),
            available = usd(shortfall.available),
            why = why(shortfall)
        ),
        News::PoolLow(shortfall) => {
            t!("alert-pool-low", available = usd(shortfall.available), why = why(shortfall))
        }
        News::BalanceLow(shortfall) => {
            let why = match shortfall.threshold {
                Threshold::Percent(percent) => {
                    t!("alert-below-percent-of-limit", percent = percent)
                }
                _ => why(shortfall),
            };
            t!("alert-balance-low", available = usd(shortfall.available), why = why)
        }
        News::DataAtRisk { uin, name, deletion, .. } => {
            let deletion = deletion_in_words(*deletion, false);
            t!("alert-data-at-risk", name = name, uin = uin.to_string(), deletion = deletion)
        }
        News::Outcome(OutcomeNews::ReferenceLost(Change { name, amount, .. })) => {
            t!("alert-reference-lost", amount = signed_usd(*amount), name = name)
        }
        News::TopUpHeld { name, hold, .. } => {
            t!("alert-top-up-held", name = name, why = named("hold", hold))
        }
        News::Approval(ApprovalNews::ApprovalWaiting {
            subject, name, amount, requester, ..
        }) => match subject {
            Subject::Suspension => t!("alert-approval-suspension", who = requester, name = name),
            Subject::Resumption => t!("alert-approval-resumption", who = requester, name = name),
            Subject::Allocation | Subject::PoolAllocation => {
                t!("alert-approval", who = requester, amount = signed_usd(*amount), name = name)
            }
            Subject::Batch => t!(
                "alert-approval-batch",
                who = requester,
                amount = usd(*amount),
                name = batch_name(name)
            ),
            Subject::Rule => {
                t!("alert-approval-rule", who = requester, amount = usd(*amount), name = name)
            }
        },
        News::Outcome(OutcomeNews::AllocationUnknown(Change { name, amount, .. })) => {
            t!("alert-unknown", amount = signed_usd(*amount), name = name)
        }
        News::Outcome(OutcomeNews::AppliedAfterAll(Change { name, amount, .. })) => {
            t!("alert-applied-after-all", amount = signed_usd(*amount), name = name)
        }
        News::Outcome(OutcomeNews::CreditNotMoved(Change { name, amount, .. })) => {
            t!("alert-not-moved", amount = signed_usd(*amount), name = name)
        }
        News::Outcome(OutcomeNews::BatchRowsNotMoved { name, .. }) => {
            t!("alert-rows-not-moved", name = batch_name(name))
        }
        News::Outcome(OutcomeNews::StatusNotChanged(StatusChange {
            name, suspends: true, ..
        })) => {
            t!("alert-not-suspended", name = name)
        }
        News::Outcome(OutcomeNews::StatusNotChanged(StatusChange { name, .. })) => {
            t!("alert-not-resumed", name = name)
        }
        News::QuotaPressure(quota) => t!(
            "alert-quota",
            name = &quota.name,
            place = place_of(quota),
            used = count(quota.used),
            limit = count(quota.limit)
        ),
        News::Overdue { overdue: Overdue { name, amounts, due_on, .. }, .. } => {
            t!("alert-overdue", name = name, amount = cash_sums(amounts), day = due_on.to_string())
        }
        News::InvoiceUndelivered { number, name, addresses, .. } => {
            let name =
                if addresses.is_empty() { name.clone() } else { format!("{name} ({addresses})") };
            t!("alert-undelivered", number = number, name = name)
        }
        News::BillChanged { name, month, amounts, .. } => {
            let amount = in_words(&Vec::from_iter(amounts.iter().copied().map(signed_cash)));
            t!("alert-bill-changed", name = name, month = month_name(*month), amount = amount)
        }
        News::SyncFailing { part, failure } => {
            t!("alert-sync", part = named("sync-part", part), why = named("cause", failure.cause))
        }
    }
}

fn place_of(PressedQuota { place, place_in_chinese, product_code, .. }: &PressedQuota) -> &str {
    let translated = Some(place_in_chinese).filter(|_| Language::current() == Language::Chinese);
    translated.into_iter().chain([place]).find(|name| !name.is_empty()).unwrap_or(product_code)
}

fn why(shortfall: &Shortfall) -> String {
    match shortfall.threshold {
        Threshold::Amount(amount) => t!("alert-below-amount", amount = usd(amount)),
        Threshold::Percent(percent) => t!("alert-below-percent", percent = percent),
        Threshold::Days(days) => t!("alert-below-days", count = days),
    }
}

/// Where to act on it.
pub fn url_of(Alert { connection, news, .. }: &Alert) -> String {
    match news {
        News::CustomerLow { uin, .. }
        | News::TopUpHeld { uin, .. }
        | News::DataAtRisk { uin, .. }
        | News::Outcome(OutcomeNews::ReferenceLost(Change { uin, .. }))
        | News::Outcome(OutcomeNews::StatusNotChanged(StatusChange { uin, .. })) => {
            urls::customer(connection, *uin)
        }
        News::Outcome(OutcomeNews::AppliedAfterAll(Change { id, uin, .. }))
        | News::Outcome(OutcomeNews::CreditNotMoved(Change { id, uin, .. })) => urls::account(
            connection,
            Subject::of_id(id).map(Subject::tier).unwrap_or_default(),
            *uin,
        ),
        News::Outcome(OutcomeNews::BatchRowsNotMoved { id, .. }) => urls::batch(connection, id),
        News::Overdue { overdue, .. } => urls::company(overdue.company_id),
        News::InvoiceUndelivered { number, .. } => urls::invoice(number),
        News::BillChanged { uin, month, .. } => {
            urls::bill_change(*month, connection, &uin.to_string())
        }
        News::PoolLow(_) | News::BalanceLow(_) | News::SyncFailing { .. } => {
            urls::overview(connection)
        }
        News::QuotaPressure(quota) => {
            urls::quotas(connection, &quota.project_id, &quota.product_code)
        }
        News::Approval(ApprovalNews::ApprovalWaiting { id, .. }) => urls::approval(id),
        News::Outcome(OutcomeNews::AllocationUnknown(Change { id, .. })) => {
            urls::settle(connection, id)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percentage_names_what_it_is_of() {
        let (available, threshold) = ("90".parse().unwrap(), Threshold::Percent(10));
        let shortfall = Shortfall { available, days_left: None, threshold };
        let said = |news| spoken("en", || sentence(&news));
        assert!(said(News::PoolLow(shortfall)).contains("$90.00, less than 10% of total credit"));
        assert!(said(News::BalanceLow(shortfall)).contains("10% of your credit limit"));
    }

    #[test]
    fn a_quota_s_region_is_named_in_the_reader_s_language() {
        let stored = r#"{"key": "k", "name": "vCPU", "product_code": "KEC", "project_id": "",
            "region_id": "cn-beijing-6", "place": "Beijing", "used": 9, "limit": 10}"#;
        let mut quota: PressedQuota = serde_json::from_str(stored).unwrap();
        let place = |language: Language, quota: &PressedQuota| {
            language.speaking(|| place_of(quota).to_owned())
        };
        assert_eq!(place(Language::Chinese, &quota), "Beijing");
        quota.place_in_chinese = "北京".into();
        assert_eq!(place(Language::Chinese, &quota), "北京");
        assert_eq!(place(Language::English, &quota), "Beijing");
    }
}
