use leptos::{prelude::*, server_fn::ServerFn};
use model::Permission;
use platform::{Marked, Result};

use crate::{
    text::t,
    ui::{Form, FormActions, FormCard, TextField},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn company_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    actor.require(Permission::ManageSettings)?;
    let company = desk.billing.company(&actor).await?;
    let (mark, initial) = (company.mark(), company.name.unwrap_or_default());
    let body = view! {
        <FormCard title=t!("company") intro=t!("company-intro")>
            <Form action=SetCompany::PATH mark>
                <TextField name="name" label=t!("company-name") hint=t!("company-name-hint") initial is_first=true />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("company"), body))
}

#[server(prefix = "/actions", endpoint = "set-company")]
async fn set_company(name: String) -> Submitted {
    submit(Draft::on(urls::COMPANY).field("name", &name), async |visit| {
        visit.desk.billing.set_company_name(&visit.actor, &name).await?;
        Ok(Next::done(urls::SETTINGS, t!("company-saved")))
    })
    .await
}
