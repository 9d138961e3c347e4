use credit::top_ups::Rule;
use model::Page;
use platform_pages::prelude::*;

use super::describe::status_of;

pub fn sheet(rules: Page<Rule>, is_paused: bool) -> Sheet<'static, Rule> {
    Sheet::<Rule>::of(rules)
        .text(t!("column-uin"), |rule| rule.uin)
        .text(t!("customer"), |rule| rule.customer_name.clone())
        .usd(t!("export-rule-below"), |rule| rule.terms.below)
        .usd(t!("export-rule-target"), |rule| rule.terms.target)
        .usd(t!("export-rule-cap"), |rule| rule.terms.monthly_cap)
        .usd(t!("export-rule-added"), |rule| rule.added_this_month)
        .usd(t!("credit-available"), |rule| rule.available)
        .text(t!("status"), move |rule| status_of(rule, is_paused).1)
        .text(t!("audit-details"), |rule| rule.hold.map(|hold| named("hold", hold)))
        .text(t!("export-who"), |rule| rule.author.clone())
        .text(t!("reason"), |rule| rule.reason.clone())
}
