//! How a customer appears wherever one is mentioned.

use customers::Standing;
use model::{Credit, Tier, Uin};
use platform_pages::{prelude::*, ui::Meter};

use crate::{SuspendedMark, overdue::OverdueMark};

fn tone_of(standing: Standing) -> Tone {
    match standing {
        Standing::Good => Tone::Good,
        Standing::Low => Tone::Warning,
        Standing::InArrears | Standing::Suspended => Tone::Bad,
        Standing::NoCredit | Standing::Former => Tone::Neutral,
    }
}

#[component]
pub fn StandingBadge(standing: Standing) -> impl IntoView {
    view! { <Badge tone=tone_of(standing) label=named("standing", standing) /> }
}

#[component]
pub fn CreditMeter(credit: Option<Credit>, standing: Standing) -> impl IntoView {
    credit.map(|credit| view! { <Meter percent=credit.percent_used() tone=tone_of(standing) /> })
}

/// The UIN is always shown, because two customers can have the same name.
#[component]
pub fn CustomerCell(
    name: String,
    uin: Uin,
    url: String,
    /// The row has a column for their standing, so the cell need not say that they are suspended.
    #[prop(optional)]
    beside_standing: bool,
    /// Given where customers and sub-resellers are listed together.
    #[prop(optional)]
    tier: Tier,
    /// More to say after the name.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let mark = (!beside_standing).then(|| view! { <SuspendedMark uin /> });
    let tier = (tier != Tier::Customer).then(|| format!(" · {}", named("tier", tier)));
    let more = children.map(|more| view! { " " {more.render()} });
    view! { <th scope="row"><a href=url>{name}</a> {mark} <OverdueMark uin /> {more} <small>{uin.to_string()} {tier}</small></th> }
}
