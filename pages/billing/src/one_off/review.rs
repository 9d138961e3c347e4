use billing::invoices::{Content, OneOff, TypedOneOff};
use model::CompanyId;
use platform::form::Form as _;
use platform_pages::{
    prelude::*,
    ui::{ReviewActions, fact_unless_blank},
};
use wording::{
    invoices::{after_total, describe_line, describe_period, totals},
    long_date,
};

use super::save::IssueOneOff;
use crate::invoices::{home_footnote, obstacle_notice, remedy};

pub fn review(
    visit: &Visit,
    company: CompanyId,
    typed: &TypedOneOff,
    one_off: OneOff,
    mut hidden: Vec<(&'static str, String)>,
) -> Page {
    hidden.extend(typed.values().into_iter().chain([(IssueOneOff::MARK, one_off.mark())]));
    let OneOff { content, issued_on, rate_month, obstacles } = one_off;
    let (to, supply, cancel_url) = (&content.recipient, content.supply, urls::company(company));
    let facts = [
        (t!("bill-to"), to.legal_name.clone()),
        (t!("paper-supply"), describe_period(supply)),
        (t!("invoice-date"), long_date(issued_on)),
        (t!("due-date"), long_date(to.terms.due_on(issued_on))),
        (t!("po-number"), to.po_number.clone()),
    ];
    let (notices, actions) = if obstacles.is_empty() {
        let notice = Notice::new(Tone::Neutral, t!("issue-final")).detail(t!("issue-final-detail"));
        let act = t!("issue-one", amount = content.figures.total.to_string());
        (view! { <Notices notices=vec![notice] /> }, view! { <ReviewActions cancel_url act /> })
    } else {
        let each = obstacles.into_iter().map(|obstacle| {
            let link = remedy(obstacle, rate_month, company, None);
            // In a tab of its own, so that what was typed stays here.
            let link = link.filter(|link| visit.may_open(&link.url)).map(|Link { label, url }| {
                view! { <a href=url target="_blank">{label}</a> }
            });
            obstacle_notice(obstacle, t!("one-off-held-up"), link)
        });
        let actions = view! {
            <FormActions cancel_url>
                <button class="button" name="step" value="back">{t!("back")}</button>
                <button class="button primary">{t!("one-off-check-again")}</button>
            </FormActions>
        };
        (each.collect_view().into_any(), actions)
    };
    let lines = lines(&content);
    let body = view! {
        <FormCard title=t!("review-title")>
            <dl class="facts review">{facts.map(fact_unless_blank)}</dl>
            {lines} {notices}
            <Form action=IssueOneOff::PATH hidden>{actions}</Form>
        </FormCard>
    };
    Page::new(t!("review-title"), body)
}

fn lines(content: &Content) -> AnyView {
    let lines = content.figures.lines.iter().map(|line| {
        let ((description, detail), amount) = (describe_line(line), line.amount.to_string());
        view! { <li><p><span>{description}</span> <span class="number">{amount}</span></p> <small>{detail}</small></li> }
    });
    let sums = [totals(&content.figures), after_total(content, None)].concat();
    let last = sums.len() - 1;
    let sums = sums.into_iter().enumerate().map(|(index, (label, cash))| {
        view! { <li class:total=index == last><p><span>{label}</span> <span class="number">{cash.to_string()}</span></p></li> }
    });
    let (lines, sums, home) = (lines.collect_view(), sums.collect_view(), home_footnote(content));
    view! { <div class="boxed"><ul class="activity whole">{lines} {sums}</ul> {home}</div> }
}
