//! The accounts that a company has, had or will have.

use billing::companies::{Company, Owned};
use model::{Month, Permission};
use platform_pages::prelude::*;
use wording::month_name;

pub const TABLE: &str = "accounts";

pub fn accounts_panel(visit: &Visit, company: &Company) -> AnyView {
    let (may_move, has_several) =
        (visit.actor.can(Permission::Bill), company.lasting_accounts().count() > 1);
    let row = |owned: &Owned| {
        let (account, months) = (owned.account.clone(), months_of(owned));
        let (connection, id) = (&account.connection, &account.id);
        let link = |url, words: String| {
            let label = format!("{words} · {}", account.name);
            view! { <a href=url aria-label=label>{words}</a> }
        };
        let actions = (may_move && owned.is_lasting()).then(|| {
            let split = link(urls::split_account(connection, id), t!("account-split"));
            (
                link(urls::move_account(connection, id), t!("account-move")),
                has_several.then_some(split),
            )
        });
        let (url, about) =
            (urls::customer(connection, account.row.uin), format!("{connection} · {id}"));
        view! {
            <tr>
                <th scope="row"><a href=url>{account.name}</a> <small>{about}</small></th>
                <td>{months}</td>
                {may_move.then(|| view! { <td class="links">{actions}</td> })}
            </tr>
        }
    };
    let rows = Vec::from_iter(company.accounts.iter().map(row));
    let mut columns = vec![Column::text(t!("paper-account")), Column::text(t!("account-months"))];
    columns.extend(may_move.then(|| Column::text(t!("account-actions"))));
    let content = if rows.is_empty() {
        view! { <Empty title=t!("accounts-none") detail=t!("accounts-none-detail") /> }
    } else {
        view! { <Table label=t!("company-accounts") columns>{rows}</Table> <Export table=TABLE /> }
    };
    view! { <Panel title=t!("company-accounts")>{content}</Panel> }
}

/// Its first and last month, where it has them.
fn bounds(owned: &Owned) -> (Option<Month>, Option<Month>) {
    let first = (owned.first_month != Month::FIRST).then_some(owned.first_month);
    (first, (!owned.is_lasting()).then_some(owned.last_month))
}

fn months_of(owned: &Owned) -> String {
    match bounds(owned) {
        (None, None) => t!("months-all"),
        (Some(first), None) => t!("months-from", first = month_name(first)),
        (None, Some(last)) => t!("months-through", last = month_name(last)),
        (Some(first), Some(last)) if first == last => t!("months-only", first = month_name(first)),
        (Some(first), Some(last)) => {
            t!("months-between", first = month_name(first), last = month_name(last))
        }
    }
}

pub fn accounts_sheet(company: Company) -> Sheet<'static, Owned> {
    Sheet::<Owned>::of(company.accounts)
        .text(t!("connection"), |one| one.account.connection.clone())
        .text(t!("paper-account"), |one| one.account.id.clone())
        .text(t!("name"), |one| one.account.name.clone())
        .text(t!("move-first"), |one| bounds(one).0.map(|month| month.to_string()))
        .text(t!("account-last"), |one| bounds(one).1.map(|month| month.to_string()))
}
