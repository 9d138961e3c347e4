use customers::Customer;
use model::{Credit, Page};
use platform_pages::prelude::*;

pub fn customer_sheet(found: Page<Customer>) -> Sheet<'static, Customer> {
    Sheet::<Customer>::of(found)
        .text(t!("column-uin"), |one| one.uin)
        .text(t!("customer"), |one| one.name.clone())
        .text(t!("remark"), |one| one.remark.clone())
        .text(t!("status"), |one| named("standing", one.standing))
        .usd(t!("credit-available"), |one| one.credit.map(|credit| credit.available))
        .usd(t!("credit-used"), |one| one.credit.and_then(Credit::used))
        .usd(t!("credit-total"), |one| one.credit.map(|credit| credit.total))
        .usd(t!("runway-daily-spend"), |one| one.daily_spend)
        .number(t!("runway"), Customer::days_left)
}
