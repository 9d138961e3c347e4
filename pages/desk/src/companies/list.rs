use std::collections::BTreeMap;

use billing::{
    companies::{Company, CompanyQuery, CompanySort},
    moving_in::Subject,
};
use billing_pages::{companies::accounts_in_brief, moving_in::import_button};
use books::receivables::Debt;
use model::{Cash, CompanyId, Page as Rows, Paging, Permission};
use platform_pages::{
    prelude::*,
    ui::{Filters, any_or},
};
use wording::{DASH, invoices::describe_obstacle, or_dash};

const TABLE: &str = "companies";

struct Listed {
    company: Company,
    /// One for each currency in which something is outstanding.
    debts: Vec<Debt>,
    /// What keeps it from being sent a tax invoice, in words.
    lacks: Vec<String>,
}

#[page(COMPANIES)]
async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let query = CompanyQuery {
        search: request.query_text("q"),
        price_list: request.query("list"),
        only_named: false,
        sort: request.query("sort").unwrap_or_default(),
        is_descending: request.query_text("order") == "desc",
        paging: visit.paging_of(TABLE, Paging::DEFAULT_SIZE),
    };
    let found = listed(&visit, &query).await?;
    if visit.wants_export(TABLE) {
        return visit.export(TABLE, sheet(found));
    }
    let alike = desk.billing.merge_suggestions(actor).await?.len();
    let alike = (alike > 0).then(|| {
        view! { <a class="button" href=urls::MERGE_SUGGESTIONS>{t!("suggestions-counted", count = alike)}</a> }
    });
    let add = (actor.can(Permission::Bill) && !actor.is_limited()).then(|| {
        view! { <a class="button primary" href=urls::NEW_COMPANY data-dialog>{t!("company-add")}</a> }
    });
    let none = if query.search.trim().is_empty() && query.price_list.is_none() {
        view! { <Empty title=t!("companies-none") detail=t!("companies-none-detail") /> }
    } else {
        view! { <Empty title=t!("nothing-matches") /> }
    };
    let (filters, columns, rows) =
        (filters(&visit).await?, columns(&query, request), found.map(row));
    let import = import_button(&visit, Subject::Companies);
    let body = view! {
        <PageHeader title=t!("section-companies")>{alike} {import} {add}</PageHeader>
        {filters}
        <div class="panel"><PagedTable label=t!("section-companies") columns rows export=TABLE>{none}</PagedTable></div>
    };
    Ok(Page::new(t!("section-companies"), body))
}

async fn listed(Visit { desk, actor, .. }: &Visit, query: &CompanyQuery) -> Result<Rows<Listed>> {
    let mut debts = BTreeMap::<CompanyId, Vec<Debt>>::new();
    for debt in desk.books.debts(actor, None).await? {
        if debt.owed().is_positive() {
            debts.entry(debt.company_id).or_default().push(debt);
        }
    }
    let is_registered = desk.billing.business(actor).await?.tax_registered;
    Ok(desk.billing.companies(actor, query).await?.map(|company| Listed {
        debts: debts.remove(&company.id).unwrap_or_default(),
        lacks: company.lacks().filter(|_| is_registered).map(describe_obstacle).collect(),
        company,
    }))
}

async fn filters(Visit { desk, actor, request }: &Visit) -> Result<AnyView> {
    let lists = desk.billing.price_lists(actor).await?.into_iter();
    let lists = Vec::from_iter(lists.map(|one| (one.list.id.to_string(), one.list.name)));
    let [search, list] = ["q", "list"].map(|name| request.query_text(name));
    let lists = (!lists.is_empty()).then(|| any_or(lists));
    let kept = ["sort", "order"].map(|name| {
        let value = request.query::<String>(name)?;
        Some(view! { <input type="hidden" name=name value=value /> })
    });
    Ok(view! {
        <Filters>
            {kept}
            <TextField name="q" label=t!("companies-search") kind="search" initial=search />
            {lists.map(|choices| view! { <Select name="list" label=t!("price-list") choices initial=list /> })}
        </Filters>
    })
}

fn columns(query: &CompanyQuery, request: &Request) -> Vec<Column> {
    let sortable = |column: Column, by: CompanySort| {
        let is_descending = (query.sort == by).then_some(query.is_descending);
        let starts_descending = matches!(by, CompanySort::Accounts | CompanySort::Outstanding);
        let descends = is_descending.map_or(starts_descending, |is_descending| !is_descending);
        let url = request.url_with("sort", &by.to_string());
        column
            .sortable(urls::with(&url, "order", if descends { "desc" } else { "" }), is_descending)
    };
    vec![
        sortable(Column::text(t!("company")), CompanySort::Name),
        sortable(Column::text(t!("company-accounts")).wide_only(), CompanySort::Accounts),
        sortable(Column::text(t!("company-owner")).wide_only(), CompanySort::Owner),
        sortable(Column::text(t!("price-list")).wide_only(), CompanySort::PriceList),
        sortable(Column::number(t!("outstanding")), CompanySort::Outstanding),
    ]
}

fn row(Listed { company, debts, lacks }: Listed) -> AnyView {
    let lacks = lacks.into_iter().map(|label| view! { " " <Badge tone=Tone::Warning label /> });
    let is_overdue = debts.iter().any(|debt| debt.days_overdue > 0);
    let overdue = is_overdue.then(|| view! { " " <Badge tone=Tone::Bad label=t!("overdue") /> });
    let owed = debts.iter().map(|debt| view! { <div>{debt.owed().to_string()}</div> });
    let (owed, nothing) = (owed.collect_view(), debts.is_empty().then_some(DASH));
    let accounts = accounts_in_brief(&company);
    let Company { id, name, details, price_list, .. } = company;
    view! {
        <tr>
            <th scope="row"><a href=urls::company(id)>{name}</a> {overdue} {lacks.collect_view()} <small class="wraps">{details.legal_name}</small></th>
            <td class="wide-only">{accounts}</td>
            <td class="wide-only">{or_dash(details.owner)}</td>
            <td class="wide-only">{or_dash(price_list.map(|list| list.name).unwrap_or_default())}</td>
            <td class="number">{owed} {nothing}</td>
        </tr>
    }
}

/// A company has a row for each currency in which it owes, so that the amounts stay numbers.
fn sheet(found: Rows<Listed>) -> Sheet<'static, (Company, Option<Cash>)> {
    let mut rows = Vec::new();
    for Listed { company, debts, .. } in found.items {
        rows.extend(debts.iter().map(|debt| (company.clone(), Some(debt.owed()))));
        rows.extend(debts.is_empty().then_some((company, None)));
    }
    let accounts = |company: &Company| {
        let each = company.lasting_accounts().map(|one| format!("{}/{}", one.connection, one.id));
        Vec::from_iter(each).join(", ")
    };
    Sheet::<(Company, Option<Cash>)>::of(rows)
        .text(t!("company"), |(one, _)| one.name.clone())
        .text(t!("details-name"), |(one, _)| one.legal_name().to_owned())
        .text(t!("details-address"), |(one, _)| one.details.address.clone())
        .text(t!("tax-id"), |(one, _)| one.details.tax_id.clone())
        .text(t!("company-accounts"), move |(one, _)| accounts(one))
        .text(t!("company-owner"), |(one, _)| one.details.owner.clone())
        .text(t!("price-list"), |(one, _)| one.price_list.clone().map(|list| list.name))
        .text(t!("currency"), |(_, owed)| owed.map(|owed| owed.currency.to_string()))
        .number(t!("outstanding"), |(_, owed)| *owed)
}
