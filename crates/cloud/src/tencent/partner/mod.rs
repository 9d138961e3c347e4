//! The international partner service, `intlpartnersmgt`.

mod bills;
mod cost_explorer;
mod credit;
mod customers;
mod files;
mod own_bills;
mod summaries;

pub use bills::{BillLine, BillPages};
pub use cost_explorer::{CostChoice, CostQuestion, CostRange, CostSeries, Costs};
pub use credit::{Allocated, HistoryEntry};
pub use customers::{ListedCustomer, Profile, RemarkChanged};
pub use files::{FileLanguage, FileLink, FileRows};
pub use own_bills::{LineCodes, OwnAccount, OwnGrouping, OwnLine};
pub use summaries::{FIRST_DAY_WITH_A_TOTAL, Subtotal};

use serde_json::Value;

use super::client::{Client, Service};
use crate::{
    Endpoint, Keys, Priority, Result, Transport,
    paging::Pager,
    record::{Record, Unreadable},
    transport::Action,
};

const SERVICE: Service = Service { name: "intlpartnersmgt", version: "2022-09-28" };
/// For lists whose cap the vendor does not state.
const PAGE_SIZE: u32 = 100;

type Decoder<T> = fn(&Record) -> std::result::Result<T, Unreadable>;

/// A partner account's calls.
#[derive(Clone)]
pub struct Partner(Client);

impl Partner {
    pub fn new(
        transport: Transport,
        keys: Keys,
        endpoint: Option<Endpoint>,
        priority: Priority,
    ) -> Self {
        Self(Client { transport, service: SERVICE, keys, endpoint, priority })
    }

    /// The `Data` list of an action that is not paged.
    async fn data<T>(
        &self,
        action: Action,
        parameters: Value,
        decode: Decoder<T>,
    ) -> Result<Vec<T>> {
        self.0
            .call(action, &parameters)
            .await?
            .decode(|reply| reply.list("Data")?.iter().map(decode).collect())
    }

    fn pages<T>(
        &self,
        action: Action,
        parameters: Value,
        list: &'static str,
        decode: Decoder<T>,
    ) -> Pages<'_, T> {
        Pages { partner: self, action, parameters, list, decode, pager: Pager::default() }
    }
}

struct Pages<'a, T> {
    partner: &'a Partner,
    action: Action,
    parameters: Value,
    list: &'static str,
    decode: Decoder<T>,
    pager: Pager,
}

impl<T> Pages<'_, T> {
    async fn next(&mut self) -> Result<Option<Vec<T>>> {
        self.parameters["Page"] = self.pager.next_number().into();
        let reply = self.partner.0.call(self.action, &self.parameters).await?;
        reply.decode(|fields| {
            let page = fields.list(self.list)?;
            if page.is_empty() {
                return Ok(None);
            }
            self.pager.accept(&page)?;
            page.iter().map(self.decode).collect::<std::result::Result<_, _>>().map(Some)
        })
    }

    async fn all(mut self) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while let Some(page) = self.next().await? {
            items.extend(page);
        }
        Ok(items)
    }
}
