use credit::thresholds::{Scope, Threshold, Thresholds, TypedThresholds};
use model::Permission;
use platform::Marked;
use platform_pages::prelude::*;
use wording::{as_typed, usd};

pub fn describe_thresholds(thresholds: Thresholds) -> String {
    let each = thresholds.each().map(|threshold| match threshold {
        Threshold::Amount(amount) => usd(amount),
        Threshold::Percent(percent) => format!("{percent}%"),
        Threshold::Days(days) => t!("runway-days", count = days),
    });
    match each.collect::<Vec<_>>().join(&t!("list-or")) {
        list if list.is_empty() => t!("thresholds-off"),
        list => t!("thresholds-below", list = list),
    }
}

pub fn scope_name(scope: Scope) -> String {
    match scope {
        Scope::Pool => t!("thresholds-pool"),
        Scope::Balance => t!("thresholds-balance"),
        Scope::Customers => t!("thresholds-customers"),
        Scope::Customer(_) => t!("thresholds-customer"),
    }
}

/// One row of a `<dl class="facts">`.
pub async fn thresholds_fact(visit: &Visit, connection: &str, scope: Scope) -> Result<AnyView> {
    let (thresholds, is_own) =
        visit.desk.credit.thresholds(&visit.actor, connection, scope).await?;
    let (url, label) =
        (urls::thresholds(connection, scope), t!("edit-named", name = scope_name(scope)));
    let edit = visit
        .actor
        .can(Permission::EditCustomers)
        .then(|| view! { <a href=url aria-label=label data-dialog>{t!("edit")}</a> });
    let inherited = (matches!(scope, Scope::Customer(_)) && !is_own)
        .then(|| view! { <small>{t!("thresholds-inherited")}</small> });
    Ok(view! {
        <Fact label=scope_name(scope)>
            <div class="editable"><div>{describe_thresholds(thresholds)} {inherited}</div> {edit}</div>
        </Fact>
    })
}

#[page(thresholds)]
async fn thresholds_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, scope): (String, Scope) = (visit.path("connection")?, visit.path("scope")?);
    let (stored, is_own) = desk.credit.thresholds(actor, &connection, scope).await?;
    let Thresholds { amount, percent, days } = stored;
    let title = match scope {
        Scope::Customer(uin) => {
            t!("thresholds-of", name = desk.customers.customer(actor, &connection, uin).await?.name)
        }
        _ => scope_name(scope),
    };
    let reset = (is_own && matches!(scope, Scope::Customer(_))).then(|| {
        view! { <button class="button" name=SetThresholds::USE_DEFAULT value="true">{t!("thresholds-reset")}</button> }
    });
    let (intro, percent_label) = match scope {
        Scope::Balance => (t!("thresholds-balance-intro"), t!("thresholds-balance-percent")),
        _ => (t!("thresholds-intro"), t!("thresholds-percent")),
    };
    let cancel_url = page_showing(&connection, scope);
    let body = view! {
        <FormCard title=title.clone() intro>
            <Form action=SetThresholds::PATH mark=stored.mark() hidden=vec![("connection", connection), ("scope", scope.to_string())]>
                <TextField name=TypedThresholds::AMOUNT label=t!("thresholds-amount") initial=as_typed(amount) inputmode="decimal" is_first=true />
                <TextField name=TypedThresholds::PERCENT label=percent_label initial=as_typed(percent) inputmode="numeric" />
                <TextField name=TypedThresholds::DAYS label=t!("thresholds-days") initial=as_typed(days) inputmode="numeric" />
                <FormActions cancel_url><button class="button primary">{t!("save")}</button> {reset}</FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

fn page_showing(connection: &str, scope: Scope) -> String {
    match scope {
        Scope::Customer(uin) => urls::customer(connection, uin),
        _ => urls::ALERTS.to_owned(),
    }
}

#[action]
async fn set_thresholds(
    connection: String,
    scope: String,
    #[optional] use_default: bool,
    #[form] typed: TypedThresholds,
) -> Submitted {
    let scope = scope.parse::<Scope>();
    let url = scope
        .map_or_else(|_| urls::ALERTS.to_owned(), |scope| urls::thresholds(&connection, scope));
    let draft = Draft::posted(url);
    submit(draft, async |visit| {
        let scope = scope.map_err(Error::Refused)?;
        visit
            .desk
            .credit
            .set_thresholds(&visit.actor, &connection, scope, (!use_default).then_some(&typed))
            .await?;
        Ok(Next::done(page_showing(&connection, scope), t!("thresholds-saved")))
    })
    .await
}
