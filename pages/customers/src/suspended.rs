use std::{collections::HashSet, sync::Arc};

use customers::Standing;
use model::Uin;
use platform_pages::prelude::*;

use crate::StandingBadge;

/// Read once for each page, so that any list can say so without a query of its own.
#[derive(Clone)]
pub struct Suspended(pub Arc<HashSet<Uin>>);

/// Nothing, for a customer who is not suspended.
#[component]
pub fn SuspendedMark(uin: Uin) -> impl IntoView {
    let is_suspended = use_context::<Suspended>().is_some_and(|Suspended(all)| all.contains(&uin));
    is_suspended.then(|| view! { " " <StandingBadge standing=Standing::Suspended /> })
}
