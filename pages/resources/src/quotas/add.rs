//! Adds a quota to a project. Each link of the picker goes one level down the product tree.

use access::audit::Action;
use connections::Listed;
use platform_pages::{prelude::*, ui::tiles};
use wording::translated;
use workflow_pages::changes::{Origin, on_lines, submit_change};

use crate::places::{Scope, Tab};

const LEVEL: &str = "level";

#[page(add_quota)]
async fn add(visit: Visit) -> Result<Page> {
    let (scope, codes) = (Scope::of(&visit)?, visit.request.query_all(LEVEL));
    let form = scope.form(&visit, Action::AddQuota, Tab::Quotas).await?;
    let (path, below) =
        match visit.desk.resources.product_path(&visit.actor, &scope.connection, &codes).await {
            Ok(found) => found,
            Err(error) => return form.stopped_by(error),
        };
    let url_of = |codes: &[String]| {
        urls::adding(
            &scope.url(urls::add_quota),
            codes.iter().map(|code| (LEVEL.to_owned(), code.clone())).collect(),
        )
    };
    let deeper = below.iter().map(|one| {
        let url = url_of(&[&codes[..], std::slice::from_ref(&one.code)].concat());
        (Link { label: translated(&one.name), url }, one.unit.clone())
    });
    let deeper = (!below.is_empty()).then(|| tiles(deeper));
    let Some(Listed { name, unit, .. }) = path.last() else {
        return Ok(form.intro(t!("quota-pick-product")).without_button(deeper));
    };
    let names =
        [t!("quota-all-products")].into_iter().chain(path.iter().map(|one| translated(&one.name)));
    let above = names.take(path.len()).enumerate().map(|(depth, name)| {
        view! { <a href=url_of(&codes[..depth])>{name}</a> " / " }
    });
    let label = if unit.is_empty() {
        t!("column-limit")
    } else {
        t!("export-with-unit", label = t!("column-limit"), unit = unit)
    };
    let fields = view! {
        <p>{above.collect_view()} <strong>{translated(name)}</strong></p>
        {deeper.map(|tiles| view! { <div class="field"><p class="hint">{t!("quota-narrow")}</p> {tiles}</div> })}
        <TextField name=AddQuota::LIMIT label inputmode="numeric" hint=t!("quota-limit-of", name = translated(name)) />
    };
    Ok(form.hidden("codes", codes.join("\n")).posting_to(AddQuota::PATH, fields))
}

#[action]
async fn add_quota(
    at: Origin,
    project: String,
    codes: String,
    #[field] limit: String,
) -> Submitted {
    submit_change(&at, Action::AddQuota, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources.add_quota(&actor, &at.connection, &project, &on_lines(&codes), &limit).await
    })
    .await
}
