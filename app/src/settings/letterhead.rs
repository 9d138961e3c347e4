use billing::statements::Letterhead;
use leptos::{prelude::*, server_fn::ServerFn};
use model::Permission;
use platform::{Marked, Result};

use crate::{
    access::{Confirm, PROOF},
    text::t,
    ui::{Form, FormActions, FormCard, TextArea, TextField},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn letterhead_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    actor.require(Permission::ManageSettings)?;
    let stored = desk.billing.letterhead(&actor).await?;
    let (mark, Letterhead { address, tax_id, how_to_pay, .. }) = (stored.mark(), stored);
    let body = view! {
        <FormCard title=t!("letterhead") intro=t!("letterhead-intro")>
            <Form action=SetLetterhead::PATH mark>
                <TextArea name="address" label=t!("details-address") initial=address rows=3 />
                <TextField name="tax_id" label=t!("tax-id") initial=tax_id />
                <TextArea name="how_to_pay" label=t!("how-to-pay") hint=t!("how-to-pay-hint") initial=how_to_pay rows=4 />
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("letterhead"), body))
}

#[server(prefix = "/actions", endpoint = "set-letterhead")]
async fn set_letterhead(
    address: String,
    tax_id: String,
    how_to_pay: String,
    #[server(default)] proof: String,
) -> Submitted {
    let draft = Draft::on(urls::LETTERHEAD)
        .field("address", &address)
        .field("tax_id", &tax_id)
        .field("how_to_pay", &how_to_pay)
        .secret_field(PROOF);
    submit(draft, async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        let typed = Letterhead { address, tax_id, how_to_pay, logo_id: None };
        visit.desk.billing.set_letterhead(&visit.actor, &typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("letterhead-saved")))
    })
    .await
}
