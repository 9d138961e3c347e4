//! The international partner service, `intlpartnersmgt`.

mod accounts;
mod applicants;
mod bills;
mod cost_explorer;
mod credit;
mod customers;
mod departures;
mod discounts;
mod files;
mod invitations;
mod other_fields;
mod own_bills;
mod own_credit;
mod privileges;
mod sub_resellers;
mod summaries;
mod vouchers;

pub use accounts::{Country, Industry, NewAccount};
pub use applicants::Applicant;
pub use bills::{BillLine, BillPages};
pub use cost_explorer::{CostChoice, CostQuestion, CostRange, CostSeries, Costs};
pub use credit::{Allocated, HistoryEntry};
pub use customers::{ListedCustomer, Profile, RemarkChanged, SUSPENDED};
pub use departures::NOT_A_CUSTOMER;
pub use discounts::{Coded, Covered};
pub use files::{FileLanguage, FileLink, FileRows};
pub use invitations::{InvitationUse, invitation_token};
use model::Uin;
pub use other_fields::OtherFields;
pub use own_bills::{LineCodes, OwnAccount, OwnGrouping, OwnLine, OwnPage};
pub use own_credit::BillingQuota;
pub use privileges::Privilege;
use serde_json::{Value, json};
pub use sub_resellers::{IndirectCustomer, ListedSubReseller};
pub use summaries::{FIRST_DAY_WITH_A_TOTAL, Subtotal};
pub use vouchers::{SPENDABLE, Voucher, VoucherBalance, VoucherPool, VoucherTotal, VoucherUse};

use super::client::{Client, Service};
use crate::{
    Access, Result,
    paging::{Cursor, Decoder, Pages},
    transport::Action,
};

const SERVICE: Service = Service::public("intlpartnersmgt", "2022-09-28");
/// For lists whose cap the vendor does not state.
const PAGE_SIZE: u32 = 100;

/// A partner account's calls.
#[derive(Clone)]
pub struct Partner(Client);

impl Partner {
    pub fn new(access: Access) -> Self {
        Self(Client { access, service: SERVICE })
    }

    /// The `Data` list of an action that is not paged.
    async fn data<T>(
        &self,
        action: Action,
        parameters: Value,
        decode: Decoder<T>,
    ) -> Result<Vec<T>> {
        self.0.call(action, &parameters).await?.rows("Data", decode)
    }

    fn pages<T>(
        &self,
        action: Action,
        parameters: Value,
        list: &'static str,
        decode: Decoder<T>,
    ) -> Pages<'_, Client, T> {
        Pages::new(&self.0, action, parameters, Cursor::Number("Page"), list, decode)
    }
}

/// The first page of a list that is filtered by one UIN.
fn only(field: &str, uin: Uin) -> Value {
    json!({ "FilterType": field, "Filter": uin.to_string(), "Page": 1, "PageSize": PAGE_SIZE })
}
