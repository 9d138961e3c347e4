//! What the vendor charges a partner, from the partner's own bill in the billing service.

use jiff::Timestamp;
use model::{Money, Month, Uin};
use serde_json::json;

use super::{billing::SERVICE, client::Client};
use crate::{
    Access, Result,
    paging::Pager,
    record::{Decoded, Record, Unreadable, currency},
    transport::Action,
};

const BILL_DETAIL: Action = Action::read("DescribeBillDetail", 5);
const MAX_PAGE_SIZE: u32 = 300;
/// With the current one.
const MONTHS_ON_RECORD: usize = 18;

/// One component of a line of the partner's bill.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Charge {
    /// The account that used it. `None` if the vendor names none.
    pub owner: Option<Uin>,
    pub product_code: String,
    pub product: String,
    /// After the partner's discount and the vendor's vouchers, and before tax.
    pub amount: Money,
}

/// Whether the vendor still gives out this month's cost.
pub fn is_on_record(month: Month, now: Timestamp) -> bool {
    Month::containing(now).and_earlier().take(MONTHS_ON_RECORD).any(|one| one == month)
}

/// A month's charges, a page at a time, so that they are never held whole.
pub struct CostPages {
    client: Client,
    month: Month,
    pager: Pager,
    lines_read: usize,
    /// The vendor's bookmark from the page before, with which it finds the next one sooner.
    context: String,
}

impl CostPages {
    pub fn new(access: Access, month: Month) -> Self {
        let client = Client { access, service: SERVICE };
        Self { client, month, pager: Pager::default(), lines_read: 0, context: String::new() }
    }

    pub fn lines_read(&self) -> usize {
        self.lines_read
    }

    /// Only an empty page ends the month, since the vendor's `Total` can be a day old.
    pub async fn next(&mut self) -> Result<Option<Vec<Charge>>> {
        let mut parameters =
            json!({ "Month": self.month, "Offset": self.lines_read, "Limit": MAX_PAGE_SIZE });
        if !self.context.is_empty() {
            parameters["Context"] = self.context.as_str().into();
        }
        let reply = self.client.call(BILL_DETAIL, &parameters).await?;
        reply.decode(|fields| {
            // Or a reply that says nothing would pass for a month that cost nothing.
            if !fields.has("DetailSet") {
                return Err(Unreadable::field("DetailSet", "given"));
            }
            let lines = fields.list("DetailSet")?;
            if lines.is_empty() {
                return Ok(None);
            }
            self.pager.accept(&lines)?;
            let charges = lines.iter().map(charges_of).collect::<Decoded<Vec<_>>>()?;
            self.lines_read += lines.len();
            self.context = fields.text("Context");
            Ok(Some(charges.into_iter().flatten().collect()))
        })
    }
}

fn charges_of(line: &Record) -> Decoded<Vec<Charge>> {
    let components = line.list("ComponentSet")?;
    if components.is_empty() {
        return Err(Unreadable::field("ComponentSet", "given"));
    }
    let owner = line.uin("OwnerUin").ok();
    let product = line.first_text(&["BusinessCodeName", "BusinessCode"]);
    let charge = |component: &Record| {
        let (product_code, product) = (line.text("BusinessCode"), product.clone());
        Ok(Charge { owner, product_code, product, amount: before_tax(component)? })
    };
    components.iter().map(charge).collect()
}

/// `Cost` is the list price, and tax comes on top of `RealCost`.
fn before_tax(component: &Record) -> Decoded<Money> {
    let discounted = component.cost("RealCost")?;
    let voucher = component.amount("VoucherPayAmount")?.unwrap_or_default();
    let amount =
        discounted.checked_sub(voucher).map_err(|_| Unreadable::field("RealCost", "in range"))?;
    Ok(Money { amount, currency: currency(&component.text("Currency"))? })
}
