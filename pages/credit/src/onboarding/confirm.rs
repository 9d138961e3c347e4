//! The second step of opening an account: the code and a password, and what became of them.

use credit::{
    allocations::State,
    onboarding::{Credentials, Details, Joined, Progress, SignUp, Stage},
};
use platform_pages::{prelude::*, ui::fact_unless_blank};
use wording::{explain, usd};

use super::details::{back_to_details, code_in_doubt, country_name, industry_name, steps};
use crate::allocations::outcome;

type Hidden = Vec<(&'static str, String)>;

#[page(sign_up)]
async fn sign_up(visit: Visit) -> Result<Page> {
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("id")?);
    let sign_up = visit.desk.credit.sign_up(&visit.actor, &connection, &id).await?;
    if let (Stage::Done, Some(uin)) = (sign_up.stage, sign_up.uin) {
        return Ok(Page::Moved(urls::customer(&connection, uin)));
    }
    let hidden = vec![("connection", connection.clone()), ("id", id.clone())];
    let notices = Vec::from_iter(standing(&sign_up));
    let form = if sign_up.stage.takes_input() {
        credentials(&visit, &sign_up, urls::sign_up_details(&connection, &id), &hidden)
    } else {
        view! {
            <Form action=FollowSignUp::PATH hidden>
                <div class="form-actions">
                    <button class="button quiet" name=FollowSignUp::STEP value="discard">{t!("sign-up-discard")}</button>
                    <button class="button primary" name=FollowSignUp::STEP value="look">{t!("sign-up-look")}</button>
                </div>
            </Form>
        }
    };
    let body = view! {
        <FormCard title=t!("new-customer")>
            {steps(1)} <Notices notices /> {summary(&sign_up.details)} {form}
        </FormCard>
    };
    Ok(Page::new(t!("new-customer"), body))
}

fn standing(sign_up: &SignUp) -> Option<Notice> {
    let detail = match sign_up.stage {
        Stage::Open | Stage::Done => return None,
        Stage::InDoubt => t!("sign-up-in-doubt"),
        Stage::NotFound => t!("sign-up-not-found"),
        Stage::Taken => t!("sign-up-taken"),
        Stage::Created => t!("sign-up-unlisted", uin = sign_up.uin?.to_string()),
    };
    Some(Notice::new(Tone::Warning, named("stage", sign_up.stage)).detail(detail))
}

fn summary(details: &Details) -> AnyView {
    let Details { account, remark, credit } = details;
    let kind = if account.is_company { t!("sign-up-company") } else { t!("sign-up-person") };
    let facts = [
        (kind, account.name.clone()),
        (t!("profile-email"), account.email.clone()),
        (t!("sign-up-country-short"), country_name(&account.country)),
        (t!("profile-phone"), details.whole_phone()),
        (t!("sign-up-industry"), industry_name(&account.industry)),
        (t!("remark"), remark.clone()),
        (
            t!("sign-up-credit"),
            credit.iter().map(|(amount, why)| format!("{} · {why}", usd(*amount))).collect(),
        ),
    ];
    let facts = facts.map(fact_unless_blank);
    view! { <dl class="facts review">{facts}</dl> }
}

fn credentials(visit: &Visit, sign_up: &SignUp, details_url: String, hidden: &Hidden) -> AnyView {
    let mut hint = match sign_up.code_sent_at {
        Some(_) => t!("sign-up-code-hint", phone = sign_up.details.whole_phone()),
        None => t!("sign-up-code-unsent"),
    };
    if visit.request.site.is_demo {
        hint = format!("{hint} {}", t!("sign-up-code-demo"));
    }
    let seconds = sign_up.seconds_until_next_code(visit.desk.now());
    let wait = (seconds > 0)
        .then(|| view! { <small data-busy>{t!("sign-up-wait", count = seconds)}</small> });
    let act = t!("sign-up-create", name = &sign_up.details.account.name);
    let (hidden, same_hidden) = (hidden.clone(), hidden.clone());
    view! {
        <Form action=CreateAccount::PATH hidden>
            <TextField name=Credentials::CODE label=t!("sign-up-code") hint inputmode="numeric" is_first=true />
            <TextField name=Credentials::PASSWORD label=t!("sign-up-password") hint=t!("sign-up-password-hint")
                kind="password" autocomplete="new-password" />
            <TextField name=Credentials::CONFIRMATION label=t!("sign-up-password-again") kind="password" autocomplete="new-password" />
            <div class="form-actions">
                <a class="button" href=details_url>{t!("back")}</a>
                <button class="button primary">{act}</button>
            </div>
        </Form>
        <Form action=FollowSignUp::PATH hidden=same_hidden>
            <div class="other-ways">
                <button class="link" name=FollowSignUp::STEP value="resend">{t!("sign-up-resend")}</button>
                <div id="code-wait" data-live>{wait}</div>
                <button class="link" name=FollowSignUp::STEP value="discard">{t!("sign-up-discard")}</button>
            </div>
        </Form>
    }
}

/// The draft keeps neither password.
#[action]
async fn create_account(
    connection: String,
    id: String,
    #[form] credentials: Credentials,
) -> Submitted {
    let draft = Draft::posted(urls::sign_up(&connection, &id));
    submit(draft, async |visit| {
        match visit.desk.credit.create_account(&visit.actor, &connection, &id, credentials).await {
            Ok(progress) => Ok(after(&connection, &id, progress)),
            Err(error) => back_to_details(&connection, &id, &error).map(Next::Form).ok_or(error),
        }
    })
    .await
}

#[derive(Debug, Clone, Copy, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Resend,
    Look,
    Discard,
}

#[action]
async fn follow_sign_up(connection: String, id: String, step: Step) -> Submitted {
    let url = urls::sign_up(&connection, &id);
    submit(Draft::posted(&url), async |Visit { desk, actor, .. }| match step {
        Step::Resend => Ok(match desk.credit.send_code_again(&actor, &connection, &id).await? {
            Some(failure) => Next::Page(url.clone(), Some(code_in_doubt(&failure))),
            None => Next::done(&url, t!("sign-up-resent")),
        }),
        Step::Look => Ok(after(
            &connection,
            &id,
            desk.credit.look_for_account(&actor, &connection, &id).await?,
        )),
        Step::Discard => {
            desk.credit.discard_sign_up(&actor, &connection, &id).await?;
            Ok(Next::done(urls::onboarding(&connection), t!("sign-up-discarded")))
        }
    })
    .await
}

fn after(connection: &str, id: &str, progress: Progress) -> Next {
    let Joined { customer, remark, credit } = match progress {
        Progress::Joined(joined) => *joined,
        Progress::Unfinished(why) => {
            let notice = why.map(|error| {
                because(Notice::new(Tone::Warning, t!("sign-up-look-failed")), &error)
            });
            return Next::Page(urls::sign_up(connection, id), notice);
        }
    };
    let mut notice = Notice::new(Tone::Good, t!("sign-up-done", name = &customer.name))
        .detail(t!("sign-up-done-detail", email = &customer.email));
    let mut is_whole = true;
    if let Err(error) = &remark {
        (notice, is_whole) = (because(notice.detail(t!("sign-up-no-remark")), error), false);
    }
    match &credit {
        Err(error) => {
            (notice, is_whole) = (because(notice.detail(t!("sign-up-no-credit")), error), false)
        }
        Ok(Some(allocation)) => {
            notice = notice.detail(outcome(allocation).title);
            is_whole &= matches!(allocation.state, State::Applied | State::AwaitingApproval);
        }
        Ok(None) => {}
    }
    let tone = if is_whole { Tone::Good } else { Tone::Warning };
    Next::Page(urls::customer(connection, customer.uin), Some(Notice { tone, ..notice }))
}

fn because(notice: Notice, error: &Error) -> Notice {
    match error {
        Error::Vendor(failure) => notice.caused_by(failure),
        other => notice.detail(explain(other)),
    }
}
