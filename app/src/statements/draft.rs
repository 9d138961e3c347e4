//! One customer's statement before it is issued.

use desk::{
    Error, Missing, Result,
    statements::{Content, Draft as Unissued, Kind},
};
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Month, Permission, Uin};

use super::{
    describe::remedy,
    describe_obstacle,
    files::{self, Paper, StatementFormat},
    lines::{lines_table, wanted_export},
    sidebar::terms_panel,
};
use crate::{
    text::{month_name, t},
    ui::{Badge, Empty, Form, Glyph, Icon, Link, Notices, PageHeader, TextField},
    urls,
    web::{Draft, Next, Notice, Page, Submitted, Tone, Visit, submit},
};

pub async fn draft(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, month, uin): (String, Month, Uin) =
        (visit.path("connection")?, visit.path("month")?, visit.path("uin")?);
    let draft = match desk.draft_statement(actor, &connection, month, uin).await {
        Err(Error::NotFound(Missing::Draft)) => {
            let issued = desk.statement_of_month(actor, &connection, month, uin).await;
            let issued = issued.map_err(|_| Error::NotFound(Missing::Draft))?;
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
        return files::download(&visit, paper, StatementFormat::Pdf).await;
    }

    let hidden = vec![
        ("connection", connection.clone()),
        ("month", month.to_string()),
        ("uin", uin.to_string()),
        ("mark", draft.mark()),
    ];
    let total = draft.content.as_ref().map(|content| content.figures.total.to_string());
    let act = total.map(|amount| t!("issue-one", amount = amount));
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
            let lines = lines_table(content, &connection, uin);
            let terms = terms_panel(content, Some(urls::billing(&connection, uin)));
            view! { <div class="columns"><div><div class="panel">{lines}</div></div> <div>{terms}</div></div> }.into_any()
        }
        None => view! { <div class="panel"><Empty title=t!("draft-unknown") /></div> }.into_any(),
    };
    let parent = Link { label: month_name(month), url: urls::close(&connection, month) };
    let subtitle = view! {
        <Badge tone=Tone::Neutral label=t!("draft") /> <span>{t!("uin-numbered", uin = uin.to_string())}</span>
    };
    let notices = Draft::current().notices;
    let body = view! {
        <PageHeader title=draft.name.clone() parent subtitle=subtitle.into_any()>{pdf} {issue}</PageHeader>
        <Notices notices /> {obstacles} {content} {overrule}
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

fn overrule(visit: &Visit, mut hidden: Vec<(&'static str, String)>, act: String) -> AnyView {
    hidden.push(("overrules", true.to_string()));
    let form = visit.actor.can(Permission::Approve).then(|| {
        view! {
            <Form action=IssueStatement::PATH hidden>
                <TextField name="reason" label=t!("reason") />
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
    .into_any()
}

#[server(prefix = "/actions", endpoint = "issue-statement")]
async fn issue_statement(
    connection: String,
    month: Month,
    uin: Uin,
    mark: String,
    #[server(default)] overrules: bool,
    #[server(default)] reason: String,
) -> Submitted {
    let draft = Draft::on(urls::draft(&connection, month, uin)).field("reason", &reason);
    submit(draft, async |Visit { desk, actor, .. }| {
        let reason = overrules.then_some(reason.as_str());
        let issued = desk.issue_statement(&actor, &connection, (month, uin), &mark, reason).await?;
        Ok(Next::done(
            urls::statement(&connection, &issued.number),
            t!("issued-named", number = issued.number),
        ))
    })
    .await
}
