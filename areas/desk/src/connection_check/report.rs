//! What a check has found. It is meant to be published, so nothing here can hold a key, a name, an
//! id or an amount.

use std::collections::BTreeMap;

use cloud::{ListEnd, Observed};
use connections::{Ability, Kind};
use customers::sub_resellers::PartnerRole;
use model::VendorFailure;
use platform::db::stored_as_json;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct CheckReport {
    /// Of the desk that made it.
    pub version: String,
    pub kind: Kind,
    pub role: Option<PartnerRole>,
    /// After a failure that every further call would have met too.
    pub was_cut_short: bool,
    pub abilities: Vec<(Ability, Trial)>,
    pub assumptions: Vec<(Assumption, Verdict)>,
    pub actions: BTreeMap<String, Observed>,
}
stored_as_json!(CheckReport);

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Trial {
    Works,
    /// The first failure, with neither the vendor's message nor its request id.
    Lost(VendorFailure),
    /// There was nothing to ask about, or the check was cut short.
    Untried,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// The account has nothing that would show it.
    Unsettled,
    Holds,
    Differs,
}

/// Each is in the table of assumptions in `docs/vendors.md`, under this name.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "kebab-case")]
pub enum Assumption {
    Rates,
    LastPage,
    ListTotals,
    CustomerOrder,
    CustomerLists,
    Strangers,
    EmailFilter,
    CreditInCents,
    HistoryRemarks,
    HistoryTimeZone,
    BillOrder,
    BillTimeZone,
    Currency,
    LinesSum,
    PaymentSplit,
    SummaryNames,
    DayTotal,
    CostOwners,
    ProductCodes,
    CostMonths,
    VoucherMonths,
    ResourceTypes,
}

impl CheckReport {
    pub fn is_usable(&self) -> bool {
        let mut trials = self.abilities.iter();
        !self.was_cut_short
            && trials.clone().any(|(_, trial)| *trial == Trial::Works)
            && !trials
                .any(|(ability, trial)| ability.is_essential() && matches!(trial, Trial::Lost(_)))
    }

    /// The actions that contradict an assumption which is made of all of them.
    pub fn actions_against(&self, assumption: Assumption) -> Vec<&str> {
        let contradicts = |observed: &Observed| match assumption {
            Assumption::Rates => observed.is_throttled,
            Assumption::LastPage => observed.list_ends.iter().any(|&end| end != ListEnd::EmptyPage),
            Assumption::ListTotals => observed.miscounts,
            _ => false,
        };
        let against = self.actions.iter().filter(|(_, observed)| contradicts(observed));
        against.map(|(action, _)| action.as_str()).collect()
    }
}
