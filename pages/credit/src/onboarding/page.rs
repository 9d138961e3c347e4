use credit::onboarding::SignUp;
use customers::sub_resellers::PartnerRole;
use model::{Permission, Tier};
use platform_pages::prelude::*;
use wording::zoned_minute;

use super::{applicants, invitations};

#[page(onboarding)]
async fn onboarding(visit: Visit) -> Result<Page> {
    let (Visit { desk, actor, .. }, connection) = (&visit, visit.path::<String>("connection")?);
    let is_distributor =
        PartnerRole::may_have_sub_resellers(desk.customers.partner_role(actor, &connection).await?);
    if let Some(file) = applicants::export(&visit, &connection).await? {
        return Ok(file);
    }
    if visit.wants_export(invitations::TABLE) {
        return invitations::export(&visit, &connection).await;
    }
    let sub_resellers = async {
        if !is_distributor {
            return Ok(None);
        }
        applicants::panel(&visit, &connection, Tier::SubReseller).await.map(Some)
    };
    let (customers, sub_resellers, invitations) = tokio::try_join!(
        Box::pin(applicants::panel(&visit, &connection, Tier::Customer)),
        Box::pin(sub_resellers),
        Box::pin(invitations::panel(&visit, &connection)),
    )?;
    let unfinished =
        unfinished(&connection, desk.credit.unfinished_sign_ups(actor, &connection).await?);
    let invite = |tier| {
        let url = urls::invite(&connection, tier);
        view! { <a class="button" href=url data-dialog>{named("invite", tier)}</a> }
    };
    let invite = actor
        .can(Permission::EditCustomers)
        .then(|| (is_distributor.then(|| invite(Tier::SubReseller)), invite(Tier::Customer)));
    let body = view! {
        <PageHeader title=t!("section-onboarding") subtitle=t!("onboarding-intro").into_any()>
            {invite} <NewCustomerButton connection />
        </PageHeader>
        {unfinished} {customers} {sub_resellers} {invitations}
    };
    Ok(Page::new(t!("section-onboarding"), body))
}

#[component]
pub fn NewCustomerButton(connection: String) -> impl IntoView {
    expect_context::<Visit>().actor.can(Permission::EditCustomers).then(|| {
        view! {
            <a class="button primary" href=urls::new_customer(&connection)>
                <Icon glyph=Glyph::Plus /> {t!("new-customer")}
            </a>
        }
    })
}

pub fn unfinished(connection: &str, sign_ups: Vec<SignUp>) -> Option<AnyView> {
    let item = |SignUp { id, details, stage, created_at, .. }| {
        let about = [details.account.email, named("stage", stage), zoned_minute(created_at)];
        view! {
            <li><a href=urls::sign_up(connection, &id)>{details.account.name}</a> <small>{about.join(" · ")}</small></li>
        }
    };
    let items = Vec::from_iter(sign_ups.into_iter().map(item));
    (!items.is_empty()).then(|| {
        view! { <Panel title=t!("sign-ups-unfinished")><ul class="activity">{items}</ul></Panel> }
    })
}
