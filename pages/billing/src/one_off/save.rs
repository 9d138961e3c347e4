use billing::{BillingProblem, invoices::TypedOneOff};
use model::{CompanyId, Permission};
use platform_pages::prelude::*;

/// Made when the form is first shown and kept through its steps, so that it issues one invoice.
pub const KEY: &str = IssueOneOff::KEY;

#[derive(Debug, Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    #[default]
    Review,
    More,
    Back,
    Confirm,
}

#[action]
pub async fn issue_one_off(
    company: CompanyId,
    key: String,
    #[optional] mark: String,
    #[optional] step: Step,
    #[form] typed: TypedOneOff,
) -> Submitted {
    let afresh = Draft::posted(urls::one_off(company));
    let draft = afresh.clone().hidden(KEY, &key);
    submit(draft.clone(), async |Visit { desk, actor, .. }| {
        actor.require(Permission::Bill)?;
        let issued = match (step, TypedOneOff::LINE_FIELDS.get(typed.lines.len())) {
            (Step::Review, _) => return Ok(Next::Form(draft.under_review())),
            (Step::More, Some([next, ..])) => return Ok(Next::Form(draft.field(next, ""))),
            (Step::More | Step::Back, _) => return Ok(Next::Form(draft)),
            (Step::Confirm, _) => {
                desk.billing.issue_one_off(&actor, company, &key, &typed, Some(&mark)).await
            }
        };
        match issued {
            Ok(new) => {
                Ok(Next::done(urls::invoice(&new.number), t!("issued-named", number = new.number)))
            }
            // They have now been told, so the next try is meant as another invoice.
            Err(error) if error.is(BillingProblem::FormSentBefore) => {
                Ok(Next::Form(afresh.failed(&error)))
            }
            Err(error) => Err(error),
        }
    })
    .await
}
