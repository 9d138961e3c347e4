//! The cost explorer's question, read from the address and shown as lists.

use model::Month;
use platform_pages::{
    prelude::*,
    ui::{any_or, options},
};
use strum::IntoEnumIterator;
use usage::own_bills::{CostBasis, CostChoice, CostDimension, CostQuery, CostSpan};
use wording::month_name;

use super::pick::Picks;

const LISTED_MONTHS: usize = 18;

/// Without its tag's key, which may have to be looked up.
pub fn query(request: &Request) -> CostQuery {
    let picked = |dimension: CostDimension| {
        Some((
            dimension,
            request.query::<String>(dimension.into()).filter(|code| !code.is_empty())?,
        ))
    };
    CostQuery {
        last_month: request.query("until").unwrap_or(Month::containing(request.site.desk.now())),
        span: request.query("span").unwrap_or_default(),
        by: request.query("by").unwrap_or_default(),
        tag_key: String::new(),
        basis: request.query("basis").unwrap_or_default(),
        only: CostDimension::filters().filter_map(picked).collect(),
    }
}

pub fn form(
    query: &CostQuery,
    choices: &[(CostDimension, Vec<CostChoice>)],
    tag: Option<AnyView>,
) -> AnyView {
    let months = Month::containing(expect_context::<Request>().site.desk.now()).and_earlier();
    let months =
        months.take(LISTED_MONTHS).map(|month| (month.to_string(), month_name(month))).collect();
    let filters = CostDimension::filters().filter_map(|dimension| {
        let listed =
            choices.iter().filter(|(one, _)| *one == dimension).flat_map(|(_, listed)| listed);
        let listed: Vec<_> =
            listed.map(|choice| (choice.code.clone(), choice.name.clone())).collect();
        let picked =
            query.only.iter().find(|(one, _)| *one == dimension).map(|(_, code)| code.clone());
        // A lone choice narrows nothing.
        (listed.len() > 1 || picked.is_some()).then(|| {
            view! {
                <Select name=dimension.into() label=named("cost-dimension", dimension)
                    choices=any_or(listed) initial=picked.unwrap_or_default() />
            }
        })
    });
    let filters = filters.collect_view();
    let (span, until) = (query.span.to_string(), query.last_month.to_string());
    let (by, basis) = (query.by.to_string(), query.basis.to_string());
    view! {
        <Picks>
            <Select name="span" label=t!("costs-span") choices=options("cost-span", CostSpan::iter()) initial=span />
            <Select name="until" label=t!("costs-until") choices=months initial=until />
            <Select name="by" label=t!("bills-group-by") choices=options("cost-dimension", CostDimension::iter()) initial=by />
            {tag}
            <Select name="basis" label=t!("amount") choices=options("cost-basis", CostBasis::iter()) initial=basis />
            {filters}
        </Picks>
    }
}
