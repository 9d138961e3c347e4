//! Merging a company into another: the choice of that one, and the preview.

use billing::companies::{Company, Outline, Reshape, ReshapePreview, TypedCompany};
use billing_pages::companies::find_company;
use model::CompanyId;
use platform::form::Form as _;
use platform_pages::prelude::*;
use wording::or_dash;

use super::preview::{charges, points, prices_afterwards};
use crate::audit::{field_label, field_value};

#[page(merge_company)]
async fn merge_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let asked: CompanyId = visit.path("company")?;
    let company = desk.billing.company(actor, asked).await?;
    if company.id != asked {
        return Ok(Page::Moved(urls::company(company.id)));
    }
    let mut notices = Vec::new();
    if let Some(into) = request.query("into") {
        let merge =
            Reshape::Merge { from: asked, into: desk.billing.company(actor, into).await?.id };
        match desk.billing.preview_reshape(actor, &merge).await {
            Ok(preview) => return Ok(review(&preview)),
            Err(error @ Error::Refused(_)) => notices.push(Notice::failed(&error)),
            Err(error) => return Err(error),
        }
    }
    let others = find_company(&visit, Some(asked), |into| urls::merge_into(asked, into)).await?;
    let (title, intro) = (t!("merge-title", name = company.name), t!("merge-choose"));
    Ok(Page::new(
        title.clone(),
        view! { <FormCard title intro><Notices notices /> {others}</FormCard> },
    ))
}

fn review(preview: &ReshapePreview) -> Page {
    let (loser, gainer) = (preview.loser(), preview.gainer());
    let (from, into) = (&loser.company, &gainer.company);
    let title = t!("merge-into", from = &from.name, into = &into.name);
    let hidden = vec![
        (MergeCompanies::COMPANY, from.id.to_string()),
        (MergeCompanies::INTO, into.id.to_string()),
        (MergeCompanies::MARK, preview.mark()),
    ];
    let (swap_url, swap) =
        (urls::merge_into(into.id, from.id), t!("merge-swap", name = &from.name));
    let (effects, charges) =
        (points(t!("reshape-effects"), effects(loser, into)), charges(preview));
    let (details, prices) = (details(from, into), prices_afterwards(gainer));
    let notice = Notice::new(Tone::Warning, t!("merge-final")).detail(t!("merge-final-detail"));
    let (act, cancel_url) = (t!("merge-confirm", name = &into.name), urls::company(from.id));
    let body = view! {
        <FormCard title=title.clone()>
            <p><a href=swap_url>{swap}</a></p>
            {effects} {details} {prices} {charges}
            <Notices notices=vec![notice] />
            <Form action=MergeCompanies::PATH hidden>
                <FormActions cancel_url><button class="button danger">{act}</button></FormActions>
            </Form>
        </FormCard>
    };
    Page::new(title, body)
}

fn effects(Outline { company, prices, documents, .. }: &Outline, into: &Company) -> Vec<String> {
    let (from, into) = (&company.name, &into.name);
    let all = [
        Some(t!("merge-accounts", from = from, into = into)),
        (*documents > 0).then(|| t!("merge-documents", count = *documents, into = into)),
        (!prices.is_empty()).then(|| t!("merge-own-prices", from = from)),
        Some(t!("merge-other-prices", into = into)),
        (!company.contacts.is_empty()).then(|| t!("merge-contacts", from = from)),
    ];
    all.into_iter().flatten().collect()
}

/// Those in which the two differ.
fn details(from: &Company, into: &Company) -> AnyView {
    let [lost, kept] = [from, into].map(|one| TypedCompany::from(one).values());
    let differing = lost.into_iter().zip(kept).filter(|(lost, kept)| lost != kept);
    let rows = differing.map(|((name, lost), (_, kept))| {
        let kept = t!("merge-kept", value = or_dash(field_value(name, &kept)));
        let lost = (!lost.is_empty()).then(|| t!("merge-lost", value = field_value(name, &lost)));
        view! { <Fact label=field_label(name)><p>{kept}</p> <p class="muted">{lost}</p></Fact> }
    });
    let rows = rows.collect_view();
    view! { <h2>{t!("merge-details")}</h2> <dl class="facts review">{rows}</dl> }
}

#[action]
async fn merge_companies(company: CompanyId, into: CompanyId, mark: String) -> Submitted {
    submit(Draft::posted(urls::merge_into(company, into)), async |Visit { desk, actor, .. }| {
        desk.billing.reshape(&actor, &Reshape::Merge { from: company, into }, Some(&mark)).await?;
        Ok(Next::done(urls::company(into), t!("merge-done")))
    })
    .await
}
