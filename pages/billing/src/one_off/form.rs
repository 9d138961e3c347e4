use billing::{
    companies::Company,
    invoices::{TypedLine, TypedOneOff},
};
use model::Currency;
use platform::random_token;
use platform_pages::{prelude::*, ui::after_blank};

use super::{
    review::review,
    save::{IssueOneOff, KEY},
};
use crate::{companies::find_company, currency_choices, settings::tax_code_choices};

#[page(NEW_INVOICE)]
async fn choose_company(visit: Visit) -> Result<Page> {
    let companies = find_company(&visit, None, urls::one_off).await?;
    let body =
        view! { <FormCard title=t!("one-off-new") intro=t!("one-off-whom")>{companies}</FormCard> };
    Ok(Page::new(t!("one-off-new"), body))
}

#[page(one_off)]
async fn one_off(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let company = desk.billing.company(actor, visit.path("company")?).await?;
    let draft = Draft::current();
    let typed = TypedOneOff::read(|name| draft.value(name));
    let key = draft.value(KEY).unwrap_or_else(random_token);
    let hidden = vec![(IssueOneOff::COMPANY, company.id.to_string()), (KEY, key)];
    if draft.is_under_review() {
        match desk.billing.preview_one_off(actor, company.id, &typed).await {
            Ok(one_off) => return Ok(review(&visit, company.id, &typed, one_off, hidden)),
            Err(error @ (Error::Invalid(_) | Error::Refused(_))) => {
                draft.failed(&error).make_current()
            }
            Err(error) => return Err(error),
        }
    }

    let usual = company.tax_code.clone().or(desk.billing.business(actor).await?.default_tax_code);
    let usual = usual.map_or_else(|| t!("tax-none"), |code| t!("one-off-their-code", code = code));
    let (codes, shown) = (after_blank(usual, tax_code_choices(&visit).await?), typed.lines.len());
    let is_new = shown > 1 && typed.lines.last().is_some_and(TypedLine::is_blank);
    let lines = (0..shown.max(1)).map(|index| line(index, &codes, is_new && index + 1 == shown));
    let more = (shown < TypedOneOff::MAX_LINES).then(|| {
        view! { <button class="button" name="step" value="more">{t!("one-off-add-line")}</button> }
    });
    let (lines, currency) = (lines.collect_view(), usual_currency(&visit, &company).await?);
    let [first_day, issued_on] = [desk.billing.today(); 2].map(|day| day.to_string());
    let (intro, cancel_url) = (t!("one-off-intro", name = company.name), urls::company(company.id));
    let po_number = company.details.po_number;
    let body = view! {
        <FormCard title=t!("one-off-new") intro>
            <Form action=IssueOneOff::PATH hidden>
                <div class="pair">
                    <TextField name=TypedOneOff::FIRST_DAY label=t!("one-off-first-day") kind="date" initial=first_day />
                    <TextField name=TypedOneOff::LAST_DAY label=t!("one-off-last-day") kind="date" hint=t!("one-off-last-day-hint") />
                    <TextField name=TypedOneOff::ISSUED_ON label=t!("invoice-date") kind="date" initial=issued_on />
                    <Select name=TypedOneOff::CURRENCY label=t!("currency") choices=currency_choices() initial=currency.to_string() />
                </div>
                <TextField name=TypedOneOff::PO_NUMBER label=t!("po-number") initial=po_number />
                {lines}
                <FormActions cancel_url><button class="button primary">{t!("credit-review")}</button> {more}</FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("one-off-new"), body))
}

/// Its billing currency, or else that of its latest invoice, or else the business's own.
async fn usual_currency(Visit { desk, actor, .. }: &Visit, company: &Company) -> Result<Currency> {
    let invoices = desk.billing.company_invoices(actor, company.id).await?;
    let (latest, business) = (invoices.first(), desk.billing.business(actor).await?);
    let theirs = company.details.currency.or(latest.map(|one| one.total.currency));
    Ok(theirs.or(business.home_currency).unwrap_or_default())
}

fn line(index: usize, codes: &[(String, String)], is_first: bool) -> AnyView {
    let [description, quantity, unit_price, tax_code] = TypedOneOff::LINE_FIELDS[index];
    let choices = codes.to_vec();
    view! {
        <fieldset class="invoice-line">
            <legend>{t!("one-off-line", number = index + 1)}</legend>
            <TextField name=description label=t!("description") is_first />
            <TextField name=quantity label=t!("one-off-quantity") placeholder=Some("1".to_owned()) inputmode="decimal" />
            <TextField name=unit_price label=t!("one-off-unit-price") />
            <Select name=tax_code label=t!("tax-code") choices />
        </fieldset>
    }
}
