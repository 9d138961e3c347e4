use access::{PasswordLink, WayIn};
use platform_pages::prelude::*;
use secrecy::ExposeSecret;
use wording::zoned_minute;

use crate::sign_in::Handover;

#[page(reset_user)]
async fn reset(visit: Visit) -> Result<Page> {
    let user = visit.desk.access.user(&visit.actor, &visit.path::<String>("name")?).await?;
    if user.way_in == WayIn::Provider {
        return Ok(reset_app(user.name));
    }
    let choices = vec![
        Choice::new(false, t!("reset-password"), t!("reset-password-detail")),
        Choice::new(true, t!("reset-both"), t!("reset-both-detail")),
    ];
    let (title, back) = (t!("reset-title", name = &user.name), urls::user(&user.name));
    let body = view! {
        <FormCard title=title.clone() intro=t!("reset-intro")>
            <Form action=ResetUser::PATH hidden=vec![("username", user.name)]>
                {user.has_second_factor.then(|| view! {
                    <Choices name=ResetUser::WITH_SECOND_FACTOR label=t!("reset-what") choices initial=false.to_string() />
                })}
                <Confirm />
                <FormActions cancel_url=back><button class="button primary">{t!("reset-submit")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

fn reset_app(name: String) -> Page {
    let (title, back) = (t!("reset-app-title", name = &name), urls::user(&name));
    let body = view! {
        <FormCard title=title.clone() intro=t!("reset-app-intro")>
            <Form action=ResetUser::PATH hidden=vec![("username", name), ("only_app", true.to_string())]>
                <Confirm />
                <FormActions cancel_url=back><button class="button primary">{t!("reset-app")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Page::new(title, body)
}

pub(super) async fn hand_over_link(
    name: &str,
    link: PasswordLink,
    request: &Request,
) -> Result<Next> {
    let url = format!("{}{}", request.origin, urls::choose_password(link.token.expose_secret()));
    let handover = Handover {
        title: t!("link-title", name = name),
        intro: t!("link-intro", time = zoned_minute(link.expires_at)),
        next: urls::USERS.to_owned(),
    };
    handover.show(&url.into(), request).await
}

#[action]
async fn reset_user(
    username: String,
    #[field(optional)] with_second_factor: bool,
    #[optional] only_app: bool,
    #[secret(optional)] proof: String,
) -> Submitted {
    let draft = Draft::posted(urls::reset_user(&username));
    submit(draft, async |visit| {
        if only_app {
            let Visit { desk, actor, .. } = visit.confirmed_by(proof).await?;
            desk.access.reset_second_factor(&actor, &username).await?;
            return Ok(Next::done(urls::user(&username), t!("reset-app-done", name = &username)));
        }
        let Visit { desk, actor, request } = visit.ready_for_handover(proof).await?;
        let link = desk.access.reset_user(&actor, &username, with_second_factor).await?;
        hand_over_link(&username, link, &request).await
    })
    .await
}
