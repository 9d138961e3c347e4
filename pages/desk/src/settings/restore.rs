//! Where an admin says what happened after a backup that has been restored.

use access::AccessProblem;
use desk::backups::TypedConfirmation;
use model::Permission;
use platform_pages::{prelude::*, ui::Ticked};
use wording::{explain_problem, zoned_minute};

#[page(RESTORE)]
async fn restore_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let Some(hold) = desk.access.restore_hold(&actor).await? else {
        return Ok(Page::Moved(urls::HOME.to_owned()));
    };
    let (mut users, mut tokens) = (Vec::new(), Vec::new());
    for user in desk.access.users(&actor).await?.into_iter().filter(|user| !user.is_disabled) {
        let theirs = desk.access.tokens_of(&actor, &user.name).await?.into_iter();
        tokens.extend(theirs.filter(|token| !token.has_expired(desk.now())).map(|token| {
            let rights =
                if token.is_read_only { t!("tokens-read-only") } else { t!("tokens-full") };
            let name = Some(token.name).filter(|name| !name.is_empty());
            let name = name.unwrap_or_else(|| t!("tokens-unnamed", id = token.id));
            Choice::new(token.id, name, format!("{} · {rights}", token.user))
        }));
        if Some(user.id) != actor.user_id() {
            users.push(Choice::new(&user.name, user.name.clone(), named("role", user.role)));
        }
    }
    let ticks = |name, label, choices: Vec<Choice>| {
        (!choices.is_empty()).then(
            || view! { <Choices name label choices initial=String::new() takes_several=true /> },
        )
    };
    let scripts = (!tokens.is_empty()).then(|| Notice::new(Tone::Warning, t!("restore-scripts")));
    let numbering = desk.billing.numbering(&actor).await?;
    let [invoice, credit_note] = [numbering.invoices.next, numbering.credit_notes.next]
        .map(|number| t!("restore-number-hint", number = number.to_string()));
    let body = view! {
        <FormCard title=t!("restore-review") intro=t!("restore-intro", time = zoned_minute(hold.taken_at))>
            <Form action=ConfirmRestore::PATH>
                <h2>{t!("restore-numbers")}</h2>
                <p>{t!("restore-numbers-detail")}</p>
                <div class="pair">
                    <TextField name=ConfirmRestore::NEXT_INVOICE label=t!("books-next-invoice") hint=invoice inputmode="numeric" />
                    <TextField name=ConfirmRestore::NEXT_CREDIT_NOTE label=t!("books-next-credit-note") hint=credit_note inputmode="numeric" />
                </div>
                <h2>{t!("restore-access")}</h2>
                <p>{t!("restore-access-detail")}</p>
                {ticks("users", t!("restore-users"), users)}
                {ticks("tokens", t!("restore-tokens"), tokens)}
                <Notices notices=Vec::from_iter(scripts) />
                <Confirm />
                <FormActions cancel_url=urls::HOME><button class="button primary">{t!("restore-submit")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("restore-review"), body))
}

/// Heads every other page until the restore is confirmed.
pub fn restore_reminder(Visit { actor, request, .. }: &Visit) -> Option<AnyView> {
    let notice = Notice::new(Tone::Warning, explain_problem(AccessProblem::RestoreUnconfirmed));
    let link = actor.can(Permission::ManageSettings).then(|| {
        view! { <p><a class="button primary" href=urls::RESTORE>{t!("restore-review")}</a></p> }
    });
    (urls::path_of(&request.url) != urls::RESTORE)
        .then(|| view! { <Notices notices=vec![notice] /> {link} })
}

#[action]
async fn confirm_restore(
    #[field] next_invoice: String,
    #[field] next_credit_note: String,
    #[field(optional)] users: Ticked,
    #[field(optional)] tokens: Ticked,
    #[secret(optional)] proof: String,
) -> Submitted {
    let (users_to_disable, tokens) = (users.values(), tokens.values());
    let draft = Draft::posted(urls::RESTORE);
    let tokens_to_revoke = tokens.iter().filter_map(|id| id.parse().ok()).collect();
    let typed =
        TypedConfirmation { next_invoice, next_credit_note, users_to_disable, tokens_to_revoke };
    submit(draft, async |visit| {
        let Visit { desk, actor, .. } = visit.confirmed_by(proof).await?;
        match desk.confirm_restore(&actor, &typed).await {
            // The form is gone by now, so it cannot show this.
            Err(error) if error.is(AccessProblem::RestoreConfirmed) => {
                Ok(Next::Page(urls::USERS.to_owned(), Some(Notice::failed(&error))))
            }
            outcome => outcome.map(|()| Next::done(urls::HOME, t!("restore-done"))),
        }
    })
    .await
}
