use serde::{Deserialize, Serialize};

/// Something that the desk reads from a vendor, with one action or several.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Ability {
    ReadCredit,
    ListCustomers,
    ListCustomersTwice,
    ReadProfiles,
    ReadVerification,
    ReadHistory,
    ReadBills,
    CheckBills,
    ReadPayment,
    CompareBills,
    DownloadBills,
    DownloadCommission,
    ReadCost,
    ReadBalance,
    ListVouchers,
    ListSubResellers,
    ListCountries,
    ListApplicants,
    ReadPolicies,
    ReadOwnLines,
    ReadOwnTotals,
    ReadOwnCredit,
    ExploreCosts,
    ListProjects,
    ListDirectories,
    ListResources,
    ListMembers,
    ListTags,
    ListQuotas,
    ListApplications,
}

impl Ability {
    /// Whether the connection is of little use without it.
    pub fn is_essential(self) -> bool {
        use Ability::*;
        matches!(
            self,
            ReadCredit | ListCustomers | ReadHistory | ReadBills | CheckBills | ReadOwnLines
        )
    }
}
