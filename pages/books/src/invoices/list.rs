//! All invoices, across months and connections.

use billing::invoices::{Heading, InvoiceList, InvoiceQuery, InvoiceSort, Kind, Status};
use jiff::civil::Date;
use model::{Cash, Month, Paging};
use platform_pages::{
    prelude::*,
    ui::{Filters, any_or, options},
};
use strum::IntoEnumIterator;
use wording::{count, month_name};

use super::table::{TABLE, invoices_sheet, standing_cells, subject_of};

const MONTHS_OFFERED: usize = 36;

#[page(INVOICES)]
async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let query = InvoiceQuery {
        search: request.query_text("q"),
        company: request.query("company"),
        month: request.query("month"),
        from: request.query("from"),
        to: request.query("to"),
        kind: request.query("kind"),
        status: request.query("status"),
        sort: request.query("sort").unwrap_or_default(),
        is_ascending: request.query_text("order") == "asc",
        paging: visit.paging_of(TABLE, Paging::DEFAULT_SIZE),
    };
    let (InvoiceList { page, invoiced, outstanding }, today) =
        (desk.billing.invoices(actor, &query).await?, desk.billing.today());
    if visit.wants_export(TABLE) {
        return visit.export(TABLE, invoices_sheet(page, today));
    }
    let shown = |sums: Vec<Cash>| Vec::from_iter(sums.iter().map(Cash::to_string));
    let (found, outstanding_url) = (
        t!("invoices-found", count = count(page.total)),
        Some(request.url_with("status", "outstanding")),
    );
    let none = if urls::query_of(&request.url).is_empty() {
        t!("invoices-none-yet")
    } else {
        t!("nothing-matches")
    };
    let (filters, columns, rows) =
        (filters(&visit), columns(&visit, &query), page.map(|one| row(one, today)));
    let one_off = visit
        .may_open(urls::NEW_INVOICE)
        .then(|| view! { <a class="button" href=urls::NEW_INVOICE>{t!("one-off-new")}</a> });
    let body = view! {
        <PageHeader title=t!("section-invoices")>{one_off}</PageHeader>
        {filters}
        <div class="stats">
            <Stat label=t!("invoices-total") values=shown(invoiced)>{found}</Stat>
            <Stat label=t!("outstanding") values=shown(outstanding) url=outstanding_url />
        </div>
        <div class="panel"><PagedTable label=t!("section-invoices") columns rows export=TABLE><Empty title=none /></PagedTable></div>
    };
    Ok(Page::new(t!("section-invoices"), body))
}

fn filters(Visit { desk, request, .. }: &Visit) -> AnyView {
    let months = Month::containing(desk.now()).and_earlier().take(MONTHS_OFFERED);
    let months = any_or(months.map(|month| (month.to_string(), month_name(month))));
    let (kinds, statuses) = (
        any_or(options("document", Kind::iter())),
        any_or(options("invoice-status", Status::iter())),
    );
    let [search, month, from, to, kind, status] =
        ["q", "month", "from", "to", "kind", "status"].map(|name| request.query_text(name));
    let kept = ["company", "sort", "order"].map(|name| {
        let value = request.query::<String>(name)?;
        Some(view! { <input type="hidden" name=name value=value /> })
    });
    view! {
        <Filters>
            {kept}
            <TextField name="q" label=t!("invoices-search") kind="search" initial=search />
            <Select name="status" label=t!("status") choices=statuses initial=status />
            <Select name="kind" label=t!("invoice-kind") choices=kinds initial=kind />
            <Select name="month" label=t!("month") choices=months initial=month />
            <TextField name="from" label=t!("invoices-from") kind="date" initial=from />
            <TextField name="to" label=t!("invoices-to") kind="date" initial=to />
        </Filters>
    }
}

fn columns(visit: &Visit, query: &InvoiceQuery) -> Vec<Column> {
    let sortable = |column: Column, by: InvoiceSort| {
        let is_descending = (query.sort == by).then_some(!query.is_ascending);
        let ascends =
            is_descending.unwrap_or(matches!(by, InvoiceSort::Company | InvoiceSort::Due));
        let url = urls::with(&urls::with(&visit.request.url, "page", ""), "sort", &by.to_string());
        column.sortable(urls::with(&url, "order", if ascends { "asc" } else { "" }), is_descending)
    };
    vec![
        sortable(Column::text(t!("invoice-number")), InvoiceSort::Number),
        sortable(Column::text(t!("company")), InvoiceSort::Company),
        sortable(Column::text(t!("invoice-for")).wide_only(), InvoiceSort::Month),
        sortable(Column::text(t!("invoice-date")).wide_only(), InvoiceSort::Date),
        sortable(Column::text(t!("invoice-status-due")), InvoiceSort::Due),
        sortable(Column::number(t!("total")).wide_only(), InvoiceSort::Total),
        sortable(Column::number(t!("outstanding")), InvoiceSort::Outstanding),
    ]
}

fn row(one: Heading, today: Date) -> AnyView {
    let (url, subject, cells) =
        (urls::invoice(&one.number), subject_of(&one), standing_cells(&one, today));
    view! {
        <tr>
            <th scope="row"><a href=url>{one.number}</a></th>
            <td><a class="plain" href=urls::company(one.company_id)>{one.recipient}</a></td>
            <td class="wide-only">{subject}</td>
            <td class="wide-only"><span class="time">{one.issued_on.to_string()}</span></td>
            {cells}
        </tr>
    }
}
