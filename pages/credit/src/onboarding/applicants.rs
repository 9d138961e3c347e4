//! The queue of those who have applied.

use credit::onboarding::Applicant;
use model::{Permission, Tier, vendor_time::ZONE_NAME};
use platform_pages::{live::answer, prelude::*};
use strum::IntoEnumIterator;
use wording::{minute_or_dash, or_dash};

const fn table_of(tier: Tier) -> &'static str {
    match tier {
        Tier::Customer => "pending-customers",
        Tier::SubReseller => "pending-sub-resellers",
    }
}

pub fn status_of(applicant: &Applicant) -> String {
    match applicant.status.as_str() {
        "Reviewing" | "" => t!("verdict-waiting"),
        other => other.to_owned(),
    }
}

pub async fn panel(visit: &Visit, connection: &str, tier: Tier) -> Result<AnyView> {
    let (title, can_decide) =
        (named("applicants", tier), visit.actor.can(Permission::EditCustomers));
    let content = answer(
        visit.desk.credit.applicants(&visit.actor, connection, tier).await,
        |waiting| {
            if waiting.is_empty() {
                return view! { <Empty title=t!("applicants-none") /> };
            }
            let columns = vec![
                Column::text(t!("name")),
                Column::text(t!("contact")).wide_only(),
                Column::text(t!("applicant-applied-at", zone = ZONE_NAME)).wide_only(),
                Column::text(t!("status")),
                Column::number(t!("actions")),
            ];
            let rows = waiting.into_iter().map(|applicant| {
            let (label, url) = (status_of(&applicant), urls::applicant(connection, tier, applicant.uin));
            let act = if can_decide { t!("applicant-review") } else { t!("applicant-view") };
            let named_act = format!("{act}: {}", applicant.name);
            view! {
                <tr>
                    <th scope="row">{applicant.name} <small>{applicant.uin.to_string()}</small></th>
                    <td class="wide-only">{or_dash(applicant.email)} <small>{applicant.phone}</small></td>
                    <td class="wide-only"><span class="time">{minute_or_dash(applicant.applied_at)}</span></td>
                    <td><Badge tone=Tone::Warning label /></td>
                    <td class="number links"><a href=url aria-label=named_act data-dialog>{act}</a></td>
                </tr>
            }
        });
            let rows = rows.collect_view();
            view! { <Table label=title.clone() columns>{rows}</Table> <Export table=table_of(tier) /> }
        },
    )?;
    Ok(view! { <Panel title>{content}</Panel> })
}

/// `None` unless the address asks for one of these tables.
pub async fn export(visit: &Visit, connection: &str) -> Result<Option<Page>> {
    let Some(tier) = Tier::iter().find(|&tier| visit.wants_export(table_of(tier))) else {
        return Ok(None);
    };
    let sheet =
        Sheet::<Applicant>::of(visit.desk.credit.applicants(&visit.actor, connection, tier).await?)
            .text(t!("column-uin"), |one| one.uin)
            .text(t!("name"), |one| one.name.clone())
            .text(t!("profile-email"), |one| one.email.clone())
            .text(t!("profile-phone"), |one| one.phone.clone())
            .time(t!("applicant-applied"), |one| one.applied_at)
            .text(t!("status"), status_of);
    visit.export(&format!("{}-{connection}", table_of(tier)), sheet).map(Some)
}
