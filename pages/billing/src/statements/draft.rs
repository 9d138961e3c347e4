//! One customer's statement before it is issued.

use billing::{
    BillingProblem,
    pricing::PriceKind,
    statements::{Content, Draft as Unissued, Kind, Shrinkage},
};
use model::{Month, Permission, Uin};
use platform_pages::prelude::*;
use wording::{
    month_name,
    statements::{Paper, StatementFormat, describe_obstacle},
};

use super::{
    describe::remedy,
    download,
    lines::{lines_table, wanted_export},
    sidebar::terms_panel,
};

#[page(draft)]
async fn draft(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, month, uin): (String, Month, Uin) =
        (visit.path("connection")?, visit.path("month")?, visit.path("uin")?);
    let draft = match desk.billing.draft_statement(actor, &connection, month, uin).await {
        Err(error) if error.is(BillingProblem::NoSuchDraft) => {
            let issued = desk.billing.statement_of_month(actor, &connection, month, uin).await;
            let issued = issued.map_err(|_| Error::not_found(BillingProblem::NoSuchDraft))?;
            return Ok(Page::Moved(urls::statement(&connection, &issued.heading.number)));
        }
        draft => draft?,
    };
    let export =
        |content: &Content| wanted_export(&visit, &format!("{uin}-{month}"), &content.figures);
    if let Some(file) = draft.content.as_ref().and_then(export) {
        return file;
    }
    if let Some(content) = draft.content.clone().filter(|_| request.query_text("format") == "pdf") {
        let paper =
            Paper { kind: Kind::Statement, month, uin, issued: None, content, at: desk.now() };
        return download(&visit, paper, StatementFormat::Pdf).await;
    }

    let hidden = vec![
        ("connection", connection.clone()),
        ("month", month.to_string()),
        ("uin", uin.to_string()),
        ("mark", draft.mark()),
    ];
    let total = draft.content.as_ref().map(|content| content.figures.total.to_string());
    let is_named = desk.billing.company(actor).await?.name.is_some();
    let act = total.filter(|_| is_named).map(|amount| t!("issue-one", amount = amount));
    let shrunk = desk.billing.shrinkage(actor, &connection, (month, uin)).await?;
    let shrunk = shrunk.map(|shrinkage| accept_shrinkage(&visit, hidden[..3].to_vec(), shrinkage));
    let issue = act.clone().filter(|_| draft.is_ready() && actor.can(Permission::Bill)).map(|act| {
        let hidden = hidden.clone();
        view! { <Form action=IssueStatement::PATH hidden><button class="button primary">{act}</button></Form> }
    });
    let overrule =
        act.filter(|_| draft.can_be_overruled()).map(|act| overrule(&visit, hidden, act));
    let pdf = draft.content.is_some().then(|| {
        let url = request.url_with("format", "pdf");
        view! { <a class="button" href=url><Icon glyph=Glyph::Download /> {t!("draft-pdf")}</a> }
    });
    let obstacles = obstacles(&draft, &connection, month);
    let content = match &draft.content {
        Some(content) => {
            let lines = lines_table(content, None, &connection, uin);
            let prices = price_links(&visit, &connection, month, uin);
            let terms = terms_panel(content, Some(urls::billing(&connection, uin)));
            view! { <div class="columns"><div><div class="panel">{lines}</div></div> <div>{terms} {prices}</div></div> }
        }
        None => view! { <div class="panel"><Empty title=t!("draft-unknown") /></div> },
    };
    let parent = Link { label: month_name(month), url: urls::close(&connection, month) };
    let subtitle = view! {
        <Badge tone=Tone::Neutral label=t!("draft") /> <span>{t!("uin-numbered", uin = uin.to_string())}</span>
    };
    let mut notices = Draft::current().notices;
    notices.extend(
        (!is_named).then(|| {
            Notice::new(Tone::Warning, t!("step-company")).detail(t!("step-company-detail"))
        }),
    );
    notices.extend(
        draft.withheld.iter().map(|&month| {
            Notice::new(Tone::Neutral, t!("draft-withheld", month = month_name(month)))
        }),
    );
    let body = view! {
        <PageHeader title=draft.name.clone() parent subtitle=subtitle.into_any()>{pdf} {issue}</PageHeader>
        <Notices notices /> {obstacles} {shrunk} {content} {overrule}
    };
    Ok(Page::new(format!("{} · {}", t!("draft"), draft.name), body))
}

fn obstacles(draft: &Unissued, connection: &str, month: Month) -> AnyView {
    let each = draft.obstacles.iter().map(|&obstacle| {
        let notice =
            Notice::new(Tone::Warning, describe_obstacle(obstacle)).detail(t!("draft-held-up"));
        let link = remedy(obstacle, connection, month, Some(draft.uin));
        let link =
            link.map(|Link { label, url }| view! { <p><a class="button" href=url>{label}</a></p> });
        view! { <Notices notices=vec![notice] /> {link} }
    });
    each.collect_view().into_any()
}

/// A price that is added from here begins with this draft.
fn price_links(visit: &Visit, connection: &str, month: Month, uin: Uin) -> Option<AnyView> {
    let links = [PriceKind::Rule, PriceKind::Item].map(|kind| {
        let query =
            vec![("customer".to_owned(), uin.to_string()), ("first".to_owned(), month.to_string())];
        let url = urls::adding(&urls::new_price(connection, kind), query);
        view! { <a class="button" href=url data-dialog>{named("price-add", kind)}</a> }
    });
    let panel =
        view! { <Panel title=t!("prices")><div class="summary actions">{links}</div></Panel> };
    visit.actor.can(Permission::Bill).then(|| panel.into_any())
}

fn accept_shrinkage(
    visit: &Visit,
    mut hidden: Vec<(&'static str, String)>,
    shrinkage: Shrinkage,
) -> AnyView {
    hidden.push(("mark", shrinkage.mark()));
    let (before, now) = (shrinkage.before.to_string(), shrinkage.now.to_string());
    let (detail, act) =
        (t!("shrunk-detail", before = before, now = &now), t!("shrunk-accept", now = now));
    let form = visit.actor.can(Permission::Approve).then(|| {
        view! { <Form action=AcceptShrunkBill::PATH hidden><div class="form-actions"><button class="button danger">{act}</button></div></Form> }
    });
    view! { <Panel title=t!("shrunk")><div class="form-card"><p class="muted">{detail}</p> {form}</div></Panel> }
}

fn overrule(visit: &Visit, mut hidden: Vec<(&'static str, String)>, act: String) -> AnyView {
    hidden.push(("overrules", true.to_string()));
    let form = visit.actor.can(Permission::Approve).then(|| {
        view! {
            <Form action=IssueStatement::PATH hidden>
                <TextField name=IssueStatement::REASON label=t!("reason") />
                <div class="form-actions"><button class="button danger">{act}</button></div>
            </Form>
        }
    });
    view! {
        <section class="panel">
            <header><h2>{t!("overrule")}</h2></header>
            <div class="form-card"><p class="muted">{t!("overrule-detail")}</p> {form}</div>
        </section>
    }
}

#[action]
async fn issue_statement(
    connection: String,
    month: Month,
    uin: Uin,
    mark: String,
    #[optional] overrules: bool,
    #[field(optional)] reason: String,
) -> Submitted {
    let draft = Draft::posted(urls::draft(&connection, month, uin));
    submit(draft, async |Visit { desk, actor, .. }| {
        let reason = overrules.then_some(reason.as_str());
        let issued =
            desk.billing.issue_statement(&actor, &connection, (month, uin), &mark, reason).await?;
        Ok(Next::done(
            urls::statement(&connection, &issued.number),
            t!("issued-named", number = issued.number),
        ))
    })
    .await
}

#[action]
async fn accept_shrunk_bill(connection: String, month: Month, uin: Uin, mark: String) -> Submitted {
    let url = urls::close(&connection, month);
    submit(Draft::posted(&url), async |Visit { desk, actor, .. }| {
        desk.billing.accept_shrunk_bill(&actor, &connection, (month, uin), &mark).await?;
        Ok(Next::done(&url, t!("shrunk-accepted")))
    })
    .await
}
