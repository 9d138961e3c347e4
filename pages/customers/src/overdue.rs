//! The flag on an overdue customer, wherever credit is asked for or approved.

use std::{
    collections::{BTreeSet, HashSet},
    sync::Arc,
};

use model::Uin;
use platform_pages::prelude::*;
use wording::{cash_sums, in_words};

/// Read once for each page, so that any list can say so without a query of its own.
#[derive(Clone)]
pub struct OverdueCustomers(pub Arc<HashSet<Uin>>);

/// Nothing, for a customer who is not overdue.
#[component]
pub fn OverdueMark(uin: Uin) -> impl IntoView {
    let is_overdue =
        use_context::<OverdueCustomers>().is_some_and(|OverdueCustomers(all)| all.contains(&uin));
    is_overdue.then(|| view! { " " <Badge tone=Tone::Bad label=t!("overdue") /> })
}

pub async fn overdue_notice(visit: &Visit, connection: &str, uin: Uin) -> Result<Option<Notice>> {
    let overdue = visit.desk.overdue(&visit.actor, connection, Some(uin)).await?.remove(&uin);
    Ok(overdue.map(|overdue| {
        let Some(overdue) = overdue else {
            return Notice::new(Tone::Bad, t!("overdue-out-of-reach"));
        };
        let title = t!("overdue-title", name = overdue.name, amount = cash_sums(&overdue.amounts));
        Notice::new(Tone::Bad, title).detail(t!("overdue-detail", day = overdue.due_on.to_string()))
    }))
}

/// For the customers of a batch.
pub async fn overdue_among(
    visit: &Visit,
    connection: &str,
    uins: HashSet<Uin>,
) -> Result<Option<Notice>> {
    let overdue = visit.desk.overdue(&visit.actor, connection, None).await?.into_iter();
    let theirs = overdue.filter(|(uin, _)| uins.contains(uin));
    let names =
        BTreeSet::from_iter(theirs.map(|(uin, one)| one.map_or(uin.to_string(), |one| one.name)));
    let names = Vec::from_iter(names);
    let notice =
        Notice::new(Tone::Bad, t!("overdue-several", count = names.len())).detail(in_words(&names));
    Ok((!names.is_empty()).then_some(notice))
}
