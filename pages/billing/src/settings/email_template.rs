//! The subject and the text of the email that carries an invoice, for one language at a time.

use billing::business::{EmailTemplate, EmailTemplates, Placeholder, unknown_placeholders};
use model::Permission;
use platform::Marked;
use platform_pages::{prelude::*, ui::TextArea};
use strum::IntoEnumIterator;
use wording::{Language, invoices::built_in_template};

use super::email_sample::sample;
use crate::invoices::email_preview;

#[derive(Debug, Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    #[default]
    Save,
    Preview,
    Reset,
}

/// A label, a summary and an address for each language.
pub fn describe_email_templates(templates: &EmailTemplates) -> Vec<(String, String, String)> {
    let each = Language::iter().map(|language| {
        let own = templates.of(&language.to_string());
        let summary = own.map_or_else(|| t!("email-template-built-in"), |own| own.subject.clone());
        (title(language), summary, urls::email_template(&language.to_string()))
    });
    each.collect()
}

fn title(language: Language) -> String {
    t!("email-template", language = named("language", language))
}

#[page(email_template)]
async fn email_template_page(visit: Visit) -> Result<Page> {
    let language: Language = visit.path("language")?;
    let templates = visit.desk.billing.email_templates(&visit.actor).await?;
    let stored = templates.of(&language.to_string()).cloned();
    let (mark, is_own) = (stored.mark(), stored.is_some());
    let stored = stored.unwrap_or_else(|| built_in_template(language));
    let draft = Draft::current();
    let typed = EmailTemplate {
        subject: draft.value(EmailTemplate::SUBJECT).unwrap_or_else(|| stored.subject.clone()),
        text: draft.value(EmailTemplate::TEXT).unwrap_or_else(|| stored.text.clone()),
    };
    let unknown = unknown_placeholders(&format!("{}\n{}", typed.subject, typed.text));
    let unknown = (!unknown.is_empty()).then(|| {
        Notice::new(
            Tone::Bad,
            t!("email-template-unknown", names = unknown.join(&t!("list-comma"))),
        )
    });
    let (sample_title, particulars) = sample(&visit, language).await?;
    let preview = typed.checked().ok().map(|template| {
        email_preview(sample_title, language.speaking(|| particulars.put_into(&template)), language)
    });
    let placeholders = Placeholder::iter().map(|one| {
        view! { <div><dt><code>{one.in_braces()}</code></dt> <dd>{named("placeholder", one)}</dd></div> }
    });
    let placeholders = placeholders.collect_view();
    let reset = is_own.then(|| view! { <button class="button" name="step" value="reset">{t!("email-template-reset")}</button> });
    let hidden = vec![("language", language.to_string())];
    let body = view! {
        <FormCard title=title(language) intro=t!("email-template-intro")>
            <Notices notices=Vec::from_iter(unknown) />
            <Form action=SetEmailTemplate::PATH hidden mark>
                <TextField name=EmailTemplate::SUBJECT label=t!("email-subject") initial=stored.subject />
                <TextArea name=EmailTemplate::TEXT label=t!("email-text") hint=t!("email-text-hint") initial=stored.text rows=12 />
                <dl class="placeholders" aria-label=t!("placeholders")>{placeholders}</dl>
                {preview}
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS>
                    <button class="button primary">{t!("save")}</button>
                    <button class="button" name="step" value="preview">{t!("email-preview")}</button>
                    {reset}
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title(language), body))
}

#[action]
async fn set_email_template(
    language: String,
    #[optional] step: Step,
    #[form] typed: EmailTemplate,
    #[secret(optional)] proof: String,
) -> Submitted {
    let draft = Draft::posted(urls::email_template(&language));
    submit(draft.clone(), async |visit| {
        visit.actor.require(Permission::ManageSettings)?;
        let new = match step {
            Step::Preview => return typed.checked().map(|_| Next::Form(draft)),
            Step::Reset => None,
            // Left as they are, the built-in words go on following new releases.
            Step::Save => Some(typed.checked()?)
                .filter(|new| language.parse().map(built_in_template).as_ref() != Ok(new)),
        };
        let visit = visit.confirmed_by(proof).await?;
        visit.desk.billing.set_email_template(&visit.actor, &language, new.as_ref()).await?;
        Ok(Next::done(urls::SETTINGS, t!("email-template-saved")))
    })
    .await
}
