//! A customer's remark, edited where it stands.

use customers::{Customer, MAX_REMARK_CHARS, Standing};
use islands::InPlace;
use model::{Permission, Uin};
use platform::Marked;
use platform_pages::prelude::*;

#[component]
pub fn Remark(connection: String, customer: Customer) -> impl IntoView {
    let Visit { actor, request, .. } = expect_context();
    let Customer { uin, remark, standing, .. } = customer;
    let can_edit = actor.can(Permission::EditCustomers) && standing != Standing::Former;
    let is_editing = request.query::<String>("edit").is_some_and(|part| part == "remark");
    let content = if can_edit && is_editing {
        editor(connection, uin, remark)
    } else {
        let edit = can_edit.then(|| {
            view! { <a href=urls::edit_remark(&connection, uin) aria-label=t!("remark-edit")>{t!("edit")}</a> }
        });
        let is_empty = remark.is_empty();
        let words = if is_empty { t!("remark-none") } else { remark };
        view! { <p class="editable"><span class:muted=is_empty>{words}</span> {edit}</p> }
    };
    view! {
        <InPlace region="remark".to_owned() no_answer=t!("no-answer")>
            <div id="remark"><Notices notices=Draft::current().notices /> {content}</div>
        </InPlace>
    }
}

fn editor(connection: String, uin: Uin, remark: String) -> AnyView {
    let (mark, cancel_url) = (remark.mark(), urls::customer(&connection, uin));
    view! {
        <Form action=SetRemark::PATH mark hidden=vec![("connection", connection), ("uin", uin.to_string())]>
            <TextField name=SetRemark::REMARK label=t!("remark") initial=remark
                hint=t!("remark-hint", limit = MAX_REMARK_CHARS) is_first=true />
            <FormActions cancel_url><button class="button primary">{t!("save")}</button></FormActions>
        </Form>
    }
}

#[action]
async fn set_remark(connection: String, uin: Uin, #[field] remark: String) -> Submitted {
    let draft = Draft::posted(urls::edit_remark(&connection, uin));
    submit(draft, async |visit| {
        visit.desk.customers.set_remark(&visit.actor, &connection, uin, &remark).await?;
        Ok(Next::done(urls::customer(&connection, uin), t!("remark-saved")))
    })
    .await
}
