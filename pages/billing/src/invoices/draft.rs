//! One company's invoice before it is issued.

use billing::{
    BillingProblem,
    companies::Account,
    invoices::{Content, Draft as Unissued, Obstacle, Shrinkage, TypedIssue},
    pricing::{Holder, PriceKind},
};
use model::{CompanyId, Month, Permission};
use platform_pages::prelude::*;
use strum::IntoEnumIterator;
use wording::{
    invoices::{InvoiceFormat, Paper},
    month_name,
};

use super::{
    describe::{name_account, obstacle_notice, remedy},
    download,
    lines::{lines_table, wanted_export},
    sidebar::terms_panel,
};

#[page(draft)]
async fn draft(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (month, company): (Month, CompanyId) = (visit.path("month")?, visit.path("company")?);
    let draft = match desk.billing.draft_invoice(actor, month, company).await {
        Err(error) if error.is(BillingProblem::NoSuchDraft) => {
            let mut issued = desk.billing.company_invoices(actor, company).await?.into_iter();
            let issued = issued.find(|one| one.month == month && one.is_monthly && one.stands());
            return Ok(Page::Moved(urls::invoice(&issued.ok_or(error)?.number)));
        }
        draft => draft?,
    };
    let export = |content: &Content| wanted_export(&visit, &format!("{company}-{month}"), content);
    if let Some(file) = draft.content.as_ref().and_then(export) {
        return file;
    }
    if let Some(content) = draft.content.clone().filter(|_| request.query_text("format") == "pdf") {
        return download(&visit, Paper::draft(month, content, desk.now()), InvoiceFormat::Pdf)
            .await;
    }

    let is_named = desk.billing.business(actor).await?.name.is_some();
    let issue = issue_panel(&visit, month, &draft).filter(|_| is_named);
    let mut shrunk = Vec::new();
    for (account, _) in
        draft.doubts.iter().filter(|(_, obstacle)| *obstacle == Obstacle::BillShrank)
    {
        let shrinkage = desk.billing.shrinkage(actor, account, month).await?;
        shrunk
            .extend(shrinkage.map(|shrinkage| accept_shrinkage(&visit, month, account, shrinkage)));
    }
    let pdf = draft.content.is_some().then(|| {
        let url = request.url_with("format", "pdf");
        view! { <a class="button" href=url><Icon glyph=Glyph::Download /> {t!("draft-pdf")}</a> }
    });
    let obstacles = obstacles(&visit, &draft, month);
    let content = match &draft.content {
        Some(content) => {
            let (lines, prices) =
                (lines_table(content, None), price_links(&visit, month, draft.company_id));
            let terms = terms_panel(content, Some(urls::company(draft.company_id)));
            view! { <div class="columns"><div><div class="panel">{lines}</div></div> <div>{issue} {terms} {prices}</div></div> }
        }
        None => view! { <div class="panel"><Empty title=t!("draft-unknown") /></div> },
    };
    let parent = Link { label: month_name(month), url: urls::close(month) };
    let subtitle = view! { <Badge tone=Tone::Neutral label=t!("draft") /> <a href=urls::company(draft.company_id)>{t!("company")}</a> };
    let notices = notices(&draft, is_named);
    let body = view! {
        <PageHeader title=draft.name.clone() parent subtitle>{pdf}</PageHeader>
        <Notices notices /> {obstacles} {shrunk} {content}
    };
    Ok(Page::new(format!("{} · {}", t!("draft"), draft.name), body))
}

fn notices(draft: &Unissued, is_named: bool) -> Vec<Notice> {
    let unnamed = (!is_named).then(|| {
        Notice::new(Tone::Warning, t!("step-business")).detail(t!("step-business-detail"))
    });
    let unusual = draft.last_month.filter(|_| draft.is_unusual()).map(|before| {
        Notice::new(Tone::Warning, t!("shown-unusual"))
            .detail(t!("draft-last-month", amount = before.to_string()))
    });
    let withheld = draft.withheld.iter().map(|(account, month)| {
        Notice::new(Tone::Neutral, t!("draft-withheld", month = month_name(*month)))
            .detail(name_account(account))
    });
    unnamed.into_iter().chain(unusual).chain(withheld).collect()
}

fn obstacles(visit: &Visit, draft: &Unissued, month: Month) -> AnyView {
    let of_accounts = draft.doubts.iter().map(|(account, obstacle)| (*obstacle, Some(account)));
    let others =
        draft.obstacles.iter().filter(|&one| draft.doubts.iter().all(|(_, doubt)| doubt != one));
    let each =
        of_accounts.chain(others.map(|obstacle| (*obstacle, None))).map(|(obstacle, account)| {
            let detail = account.map_or_else(
                || t!("draft-held-up"),
                |one| t!("draft-held-up-by", account = name_account(one)),
            );
            let link = remedy(obstacle, month, draft.company_id, account)
                .filter(|link| visit.may_open(&link.url));
            obstacle_notice(
                obstacle,
                detail,
                link.map(|Link { label, url }| view! { <a href=url>{label}</a> }),
            )
        });
    each.collect_view().into_any()
}

/// A price that is added from here begins with this draft.
fn price_links(visit: &Visit, month: Month, company: CompanyId) -> Option<AnyView> {
    let links = PriceKind::iter().map(|kind| {
        let url = urls::with(
            &urls::new_price(kind, &Holder::Company(company)),
            "first",
            &month.to_string(),
        );
        view! { <a class="button" href=url data-dialog>{named("price-add", kind)}</a> }
    });
    let links = links.collect_view();
    let panel = view! { <Panel title=t!("section-prices")><div class="summary actions">{links}</div></Panel> };
    visit.actor.can(Permission::Bill).then_some(panel)
}

fn accept_shrinkage(
    visit: &Visit,
    month: Month,
    account: &Account,
    shrinkage: Shrinkage,
) -> AnyView {
    let hidden = vec![
        ("month", month.to_string()),
        ("connection", account.connection.clone()),
        ("account", account.id.clone()),
        ("mark", shrinkage.mark()),
    ];
    let (before, now) = (shrinkage.before.to_string(), shrinkage.now.to_string());
    let (detail, act) =
        (t!("shrunk-detail", before = before, now = &now), t!("shrunk-accept", now = now));
    let form = visit.actor.can(Permission::Approve).then(|| {
        view! { <Form action=AcceptShrunkBill::PATH hidden><div class="form-actions"><button class="button danger">{act}</button></div></Form> }
    });
    let whose = name_account(account);
    view! { <Panel title=t!("shrunk")><div class="form-card"><p>{whose}</p> <p class="muted">{detail}</p> {form}</div></Panel> }
}

/// For a draft that is ready, or that an approver may issue as it stands.
fn issue_panel(visit: &Visit, month: Month, draft: &Unissued) -> Option<AnyView> {
    let act = t!("issue-one", amount = draft.content.as_ref()?.figures.total.to_string());
    let overrules = draft.can_be_overruled();
    let may_issue = visit.actor.can(if overrules { Permission::Approve } else { Permission::Bill });
    if !overrules && (!draft.is_ready() || !may_issue) {
        return None;
    }
    let hidden = vec![
        ("month", month.to_string()),
        ("company", draft.company_id.to_string()),
        (TypedIssue::MARK, draft.mark()),
        (TypedIssue::OVERRULES, overrules.to_string()),
    ];
    let today = visit.desk.billing.today().to_string();
    let form = may_issue.then(|| {
        view! {
            <Form action=IssueInvoice::PATH hidden>
                <TextField name=TypedIssue::ISSUED_ON label=t!("invoice-date") initial=today kind="date" />
                {overrules.then(|| view! { <TextField name=TypedIssue::REASON label=t!("reason") /> })}
                <div class="form-actions"><button class="button" class:danger=overrules class:primary=!overrules>{act}</button></div>
            </Form>
        }
    });
    let (title, detail) = if overrules {
        (t!("overrule"), t!("overrule-detail"))
    } else {
        (t!("issue-it"), t!("issue-final-detail"))
    };
    Some(
        view! { <Panel title><div class="form-card"><p class="muted">{detail}</p> {form}</div></Panel> },
    )
}

#[action]
async fn issue_invoice(month: Month, company: CompanyId, #[form] typed: TypedIssue) -> Submitted {
    submit(Draft::posted(urls::draft(month, company)), async |Visit { desk, actor, .. }| {
        let issued = desk.billing.issue_invoice(&actor, month, company, &typed).await?;
        Ok(Next::done(urls::invoice(&issued.number), t!("issued-named", number = issued.number)))
    })
    .await
}

#[action]
async fn accept_shrunk_bill(
    month: Month,
    connection: String,
    account: String,
    mark: String,
) -> Submitted {
    let url = urls::close(month);
    submit(Draft::posted(&url), async |Visit { desk, actor, .. }| {
        actor.require(Permission::Approve)?;
        let account = desk.billing.account(&actor, &connection, &account).await?;
        desk.billing.accept_shrunk_bill(&actor, &account, month, &mark).await?;
        Ok(Next::done(&url, t!("shrunk-accepted")))
    })
    .await
}
