//! What the vendor charges a partner, from the partner's own bill in the billing service.

use jiff::Timestamp;
use model::{Amount, Money, Month, Uin};
use rust_decimal::Decimal;
use serde_json::json;

use super::{billing::SERVICE, client::Client};
use crate::{
    Access, Result,
    paging::Pager,
    record::{Decoded, Record, Unreadable, currency},
    reply::Reply,
    transport::Action,
};

const BILL_DETAIL: Action = Action::read("DescribeBillDetail", 5);
const MAX_PAGE_SIZE: usize = 300;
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
    /// What its usage drew from a savings plan, which is not in `amount`.
    pub plan_share: Amount,
    /// Its list price, if it is the fee of a savings plan.
    pub plan_fee: Option<Amount>,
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
    /// The vendor's bookmark from the page before, with which it finds the next one sooner.
    context: String,
}

impl CostPages {
    pub fn new(access: Access, month: Month) -> Self {
        let pager = Pager::new(&access, BILL_DETAIL, MAX_PAGE_SIZE);
        Self { client: Client { access, service: SERVICE }, month, pager, context: String::new() }
    }

    pub fn lines_read(&self) -> usize {
        self.pager.rows_read()
    }

    pub async fn next(&mut self) -> Result<Option<Vec<Charge>>> {
        let offset = self.lines_read();
        let mut parameters =
            json!({ "Month": self.month, "Offset": offset, "Limit": MAX_PAGE_SIZE });
        // The vendor counts only when asked, which slows it.
        if offset == 0 {
            parameters["NeedRecordNum"] = 1.into();
        }
        if !self.context.is_empty() {
            parameters["Context"] = self.context.as_str().into();
        }
        let answer = self.client.call(BILL_DETAIL, &parameters).await.and_then(with_lines);
        let Some((reply, lines)) = self.pager.accept(answer, "DetailSet")? else { return Ok(None) };
        reply.decode(|fields| {
            let charges = lines.iter().map(charges_of).collect::<Decoded<Vec<_>>>()?;
            self.context = fields.text("Context");
            Ok(Some(charges.into_iter().flatten().collect()))
        })
    }
}

/// Or a reply that says nothing would pass for a month that cost nothing.
fn with_lines(reply: Reply) -> Result<Reply> {
    let missing = || Unreadable::field("DetailSet", "given");
    reply.decode(|fields| fields.has("DetailSet").then_some(()).ok_or_else(missing))?;
    Ok(reply)
}

fn charges_of(line: &Record) -> Decoded<Vec<Charge>> {
    let components = line.list("ComponentSet")?;
    if components.is_empty() {
        return Err(Unreadable::field("ComponentSet", "given"));
    }
    let owner = line.uin("OwnerUin").ok();
    let product = line.first_text(&["BusinessCodeName", "BusinessCode"]);
    let is_plan_fee = ["ActionTypeName", "BusinessCodeName"]
        .iter()
        .any(|name| line.text(name).to_lowercase().contains("savings plan"));
    let charge = |component: &Record| {
        let (product_code, product) = (line.text("BusinessCode"), product.clone());
        let (amount, plan_share) = (before_tax(component)?, plan_share(component)?);
        // Under a contract price the vendor gives no other.
        let list_price = || {
            Ok(component.amount("Cost")?.filter(|&it| it != Amount::ZERO).unwrap_or(amount.amount))
        };
        let plan_fee = is_plan_fee.then(list_price).transpose()?;
        Ok(Charge { owner, product_code, product, amount, plan_share, plan_fee })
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

/// A plan pays for usage at its own rate of the list price.
fn plan_share(component: &Record) -> Decoded<Amount> {
    let given = |name| component.amount(name).map(|found| found.filter(|&it| it != Amount::ZERO));
    let Some(covered) = given("OriginalCostWithSP")? else { return Ok(Amount::ZERO) };
    let no_rate = || Unreadable::field("SPDeductionRate", "a rate from 0 to 1");
    match given("SPDeductionRate")?.map(Decimal::from) {
        Some(rate) if (Decimal::ZERO..=Decimal::ONE).contains(&rate) => {
            (Decimal::from(covered) * rate).round_dp(8).to_string().parse().map_err(|_| no_rate())
        }
        _ => given("SPDeduction")?.ok_or_else(no_rate),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn covered_usage_draws_its_list_price_at_the_plans_rate_and_is_never_free() {
        let share = |json| plan_share(&serde_json::from_str(json).unwrap());
        for (component, drawn) in [
            (r#"{"OriginalCostWithSP": "100.00000001", "SPDeductionRate": "0.62"}"#, "62.00000001"),
            (r#"{"OriginalCostWithSP": -10, "SPDeductionRate": 0.5}"#, "-5"),
            (r#"{"OriginalCostWithSP": "10", "SPDeduction": "7"}"#, "7"),
            (r#"{"OriginalCostWithSP": "0.00000000", "SPDeductionRate": "0.62"}"#, "0"),
            (r#"{"OriginalCostWithSP": "-"}"#, "0"),
        ] {
            assert_eq!(share(component), Ok(drawn.parse().unwrap()), "{component}");
        }
        for rate in ["0", "62", "null"] {
            let component = format!(r#"{{"OriginalCostWithSP": 10, "SPDeductionRate": {rate}}}"#);
            let share = plan_share(&serde_json::from_str(&component).unwrap());
            assert!(format!("{:?}", share.unwrap_err()).contains("a rate from 0 to 1"), "{rate}");
        }
    }
}
