//! What watches over one customer's credit.

use books_pages::receivables::billing_fact;
use credit::{suspensions::Suspension, thresholds::Scope};
use credit_pages::{
    thresholds::thresholds_fact,
    top_ups::{RuleStatus, describe_terms},
};
use customers::{Customer, Standing};
use model::Permission;
use platform_pages::prelude::*;

use super::service::Service;

pub async fn credit_control(
    visit: &Visit,
    connection: &str,
    customer: &Customer,
    suspension: Option<Suspension>,
) -> Result<AnyView> {
    let Visit { desk, actor, .. } = visit;
    let rules = desk.credit.customer_rules(actor, connection, customer.uin).await?;
    let is_paused = desk.credit.top_up_pause(actor).await?.is_some();
    let thresholds = thresholds_fact(visit, connection, Scope::Customer(customer.uin)).await?;

    let can_edit = actor.can(Permission::MoveCredit)
        && (customer.standing != Standing::Former || !rules.is_empty());
    let (act, label) = if rules.is_empty() {
        (t!("set-up"), t!("rule-set-up"))
    } else {
        (t!("edit"), t!("rule-edit"))
    };
    let url = urls::top_up_rule(connection, customer.uin);
    let edit = can_edit.then(|| view! { <a href=url aria-label=label data-dialog>{act}</a> });
    let none = rules.is_empty().then(|| view! { <span class="muted">{t!("rule-none")}</span> });
    let rules = rules.into_iter().map(|rule| {
        view! { <div class="rule"><p>{describe_terms(rule.terms)}</p> <RuleStatus rule is_paused /></div> }
    });
    let rules = rules.collect_view();
    let service = view! { <Service connection=connection.to_owned() customer=customer.clone() open=suspension /> };
    let billing = billing_fact(visit, connection, customer.uin).await?;
    let vouchers = urls::customer_vouchers(connection, customer.uin);
    Ok(view! {
        <Panel title=t!("credit-control")>
            <dl class="facts">
                <Fact label=t!("subject-rule")><div class="editable"><div>{none} {rules}</div> {edit}</div></Fact>
                {thresholds} {service} {billing}
                <Fact label=t!("section-vouchers")><a href=vouchers>{t!("vouchers-see")}</a></Fact>
            </dl>
        </Panel>
    })
}
