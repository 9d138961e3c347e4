//! One line, with every field that the vendor gave.

use platform_pages::prelude::*;
use strum::IntoEnumIterator;
use usage::bills::{Dimension, Field, FieldValue, LineFilter, LineKey};
use wording::{bill_lines::heading, month_name};

use super::{
    downloads::download_line,
    lines::shown,
    scope::{Scope, group_name},
};

#[page(bill_line)]
async fn line(visit: Visit) -> Result<Page> {
    let (scope, key): (_, LineKey) = (Scope::of(&visit).await?, visit.path("line")?);
    let line =
        visit.desk.usage.bill_line(&visit.actor, &scope.connection, scope.month, key).await?;
    if visit.wants_export("line") {
        return download_line(&visit, &format!("bill-line-{}-{key}", scope.month), &line);
    }

    let given = Field::iter().filter(|field| field.value(&line) != FieldValue::Blank);
    let facts = given.map(|field| {
        let value = shown(field, &line);
        view! { <Fact label=heading(field)>{value}</Fact> }
    });
    let of_customer = LineFilter::from(Some(key.uin));
    let parent = Link { label: t!("lines"), url: scope.lines_url(&of_customer) };
    let same_instance =
        scope.lines_url(&of_customer.and(Dimension::Instance, &line.line.instance_id));
    let subtitle = view! {
        <a href=urls::bill(&scope.connection, scope.month, key.uin)>
            {format!("{} · {}", line.customer_name, month_name(scope.month))}
        </a>
        <a href=same_instance>{t!("line-same-instance")}</a>
    };
    let title = group_name(Dimension::Product, &line.line.product);
    let body = view! {
        <PageHeader title=title.clone() parent subtitle=subtitle.into_any() />
        <div class="panel">
            <dl class="facts grid">{facts.collect_view()}</dl>
            <Export table="line" />
        </div>
    };
    Ok(Page::new(title, body))
}
