use billing::{
    BillingProblem,
    business::{TaxCode, TypedTaxCode},
};
use platform::Marked;
use platform_pages::prelude::*;
use wording::invoices::tax_label;

pub fn describe_tax_code(code: &TaxCode) -> String {
    format!("{} · {}", code.code, tax_label(code))
}

pub async fn tax_code_choices(visit: &Visit) -> Result<Vec<(String, String)>> {
    let all = visit.desk.billing.tax_codes(&visit.actor).await?;
    Ok(all.iter().map(|one| (one.code.clone(), describe_tax_code(one))).collect())
}

pub async fn tax_codes_panel(Visit { desk, actor, .. }: &Visit) -> Result<AnyView> {
    let default = desk.billing.business(actor).await?.default_tax_code;
    let facts = Vec::from_iter(desk.billing.tax_codes(actor).await?.into_iter().map(|one| {
        let badge = (default.as_ref() == Some(&one.code)).then(|| view! { " " <Badge tone=Tone::Neutral label=t!("tax-code-default") /> });
        let (url, label, words) = (urls::tax_code(&one.code), t!("edit-named", name = &one.code), tax_label(&one));
        view! {
            <Fact label=one.code>
                <p class="editable"><span>{words} {badge} " " <small>{one.note}</small></span> <a href=url aria-label=label data-dialog>{t!("edit")}</a></p>
            </Fact>
        }
    }));
    let content = if facts.is_empty() {
        view! { <Empty title=t!("tax-codes-none") detail=t!("tax-codes-none-detail") /> }
    } else {
        view! { <dl class="facts">{facts}</dl> }
    };
    let add = view! { <a href=urls::NEW_TAX_CODE data-dialog>{t!("tax-code-add")}</a> };
    Ok(
        view! { <section class="panel"><header><h2>{t!("tax-codes")}</h2> {add}</header> {content}</section> },
    )
}

#[page(NEW_TAX_CODE)]
async fn new_tax_code(_: Visit) -> Result<Page> {
    Ok(form(t!("tax-code-add"), None))
}

#[page(tax_code)]
async fn edit_tax_code(visit: Visit) -> Result<Page> {
    let code: String = visit.path("code")?;
    let stored =
        visit.desk.billing.tax_codes(&visit.actor).await?.into_iter().find(|one| one.code == code);
    let stored = stored.ok_or(Error::not_found(BillingProblem::NoSuchTaxCode))?;
    Ok(form(t!("edit-named", name = code), Some(stored)))
}

fn form(title: String, stored: Option<TaxCode>) -> Page {
    let (mark, is_new) = (stored.mark(), stored.is_none());
    let typed = stored.map(TypedTaxCode::from).unwrap_or_default();
    let mut hidden = vec![("is_new", is_new.to_string())];
    hidden.extend((!is_new).then(|| (TypedTaxCode::CODE, typed.code.clone())));
    let code = is_new.then(|| view! { <TextField name=TypedTaxCode::CODE label=t!("tax-code") hint=t!("tax-code-hint") is_first=true /> });
    let remove = (!is_new).then(|| view! { <button class="button" name=SetTaxCode::REMOVES value="true">{t!("remove")}</button> });
    let body = view! {
        <FormCard title=title.clone() intro=t!("tax-code-intro")>
            <Form action=SetTaxCode::PATH hidden mark>
                {code}
                <div class="pair">
                    <TextField name=TypedTaxCode::LABEL label=t!("tax-label") hint=t!("tax-label-hint") initial=typed.label />
                    <TextField name=TypedTaxCode::PERCENT label=t!("details-tax-percent") initial=typed.percent inputmode="decimal" />
                </div>
                <TextField name=TypedTaxCode::NOTE label=t!("tax-note") hint=t!("tax-note-hint") initial=typed.note />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button> {remove}</FormActions>
            </Form>
        </FormCard>
    };
    Page::new(title, body)
}

#[action]
async fn set_tax_code(
    is_new: bool,
    #[optional] removes: bool,
    #[form] typed: TypedTaxCode,
) -> Submitted {
    let url = if is_new { urls::NEW_TAX_CODE.to_owned() } else { urls::tax_code(&typed.code) };
    submit(Draft::posted(url), async |Visit { desk, actor, .. }| {
        if removes {
            desk.billing.remove_tax_code(&actor, &typed.code).await?;
            return Ok(Next::done(urls::SETTINGS, t!("tax-code-removed", code = &typed.code)));
        }
        match desk.billing.set_tax_code(&actor, &typed).await {
            Err(error) if is_new && error.is(model::Problem::ChangedMeanwhile) => {
                Err(Error::invalid(TypedTaxCode::CODE, model::Problem::NameTaken))
            }
            saved => {
                Ok(Next::done(urls::SETTINGS, t!("saved-named", name = describe_tax_code(&saved?))))
            }
        }
    })
    .await
}
