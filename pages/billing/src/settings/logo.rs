use billing::{BillingProblem, business::MAX_LOGO_BYTES};
use documents::LogoFormat;
use model::{Permission, Problem};
use platform::Marked;
use platform_pages::{
    prelude::*,
    web::{Download, UploadedForm},
};

#[page(LOGO)]
async fn logo_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let logo_id = desk.billing.letterhead(&actor).await?.logo_id;
    let mark = logo_id.mark();
    let current = logo_id.map(|_| {
        let mark = mark.clone();
        view! {
            <div class="editable">
                <img class="logo" src=urls::LOGO_IMAGE alt=t!("logo") />
                <Form action=RemoveLogo::PATH mark><button class="button">{t!("remove")}</button></Form>
            </div>
        }
    });
    let body = view! {
        <FormCard title=t!("logo") intro=t!("letterhead-intro")>
            {current}
            <Form action=urls::LOGO mark has_file=true>
                <TextField name="file" label=t!("batch-file") kind="file" hint=t!("logo-hint", size = MAX_LOGO_BYTES >> 10) />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("logo"), body))
}

#[page(LOGO_IMAGE)]
async fn logo_image(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let bytes = desk
        .billing
        .logo(&actor, &desk.billing.letterhead(&actor).await?)
        .await?
        .ok_or(Error::NotFound(Problem::NoSuchPage))?;
    let format = LogoFormat::of(&bytes);
    Ok(Page::File(Download {
        file_name: format!("logo.{}", format.extension()),
        media_type: format.media_type(),
        body: bytes.into(),
    }))
}

#[page(LOGO)]
async fn receive_logo(visit: Visit, mut form: UploadedForm) -> Result<Next> {
    let stored = async {
        visit.actor.require(Permission::ManageSettings)?;
        let problem = match (form.problem, form.take_file("file")) {
            (None, Some((_, bytes))) => {
                return visit.desk.billing.set_logo(&visit.actor, Some(bytes)).await;
            }
            (Some(Problem::TableTooLarge { .. }), _) => {
                BillingProblem::LogoTooLarge { limit: MAX_LOGO_BYTES >> 10 }.into()
            }
            (problem, _) => problem.unwrap_or(BillingProblem::NotALogo.into()),
        };
        Err(Error::invalid("file", problem))
    };
    Ok(match stored.await {
        Ok(()) => Next::done(urls::SETTINGS, t!("letterhead-saved")),
        Err(error) => Next::Form(Draft::on(urls::LOGO).secret_field("file").failed(&error)),
    })
}

#[action]
async fn remove_logo() -> Submitted {
    submit(Draft::posted(urls::SETTINGS), async |visit| {
        visit.desk.billing.set_logo(&visit.actor, None).await?;
        Ok(Next::done(urls::SETTINGS, t!("letterhead-saved")))
    })
    .await
}
