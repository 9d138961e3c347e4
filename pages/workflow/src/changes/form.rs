use access::audit::Action;
use platform::Marked;
use platform_pages::{
    prelude::*,
    ui::{SELECTED, hidden_inputs},
};

use super::Origin;

/// The page of one change. Its action gives it its title and its button.
pub struct ChangeForm {
    action: Action,
    title: String,
    intro: Option<String>,
    back: String,
    url: String,
    connection: String,
    hidden: Vec<(&'static str, String)>,
    mark: Option<String>,
    is_destructive: bool,
    previous_step: Option<String>,
}

impl ChangeForm {
    /// `back` is where it leads, whether it is cancelled or done.
    pub fn new(visit: &Visit, action: Action, back: String) -> Result<Self> {
        Ok(Self {
            action,
            title: named("action", action),
            intro: None,
            back,
            url: visit.request.url.clone(),
            connection: visit.path("connection")?,
            hidden: Vec::new(),
            mark: None,
            is_destructive: false,
            previous_step: None,
        })
    }

    pub fn about(self, name: &str) -> Self {
        Self { title: t!("change-about", action = &self.title, name = name), ..self }
    }

    pub fn intro(self, intro: String) -> Self {
        Self { intro: Some(intro), ..self }
    }

    pub fn hidden(mut self, name: &'static str, value: impl ToString) -> Self {
        self.hidden.push((name, value.to_string()));
        self
    }

    /// Each in a field of its own, as a [`step`](Self::step) needs them.
    pub fn carrying(mut self, ids: &[String]) -> Self {
        self.hidden.extend(ids.iter().map(|id| (SELECTED, id.clone())));
        self
    }

    pub fn replacing(self, stored: &impl Marked) -> Self {
        Self { mark: Some(stored.mark()), ..self }
    }

    pub fn destructive(self, is_destructive: bool) -> Self {
        Self { is_destructive, ..self }
    }

    /// Makes it the review of a [`step`](Self::step), which it can go back to.
    pub fn reviewing(self) -> Self {
        Self { previous_step: Some(urls::with(&self.url, "review", "")), ..self }
    }

    /// `path` is that of a server function which takes an [`Origin`] named `at`.
    pub fn posting_to(self, path: &'static str, fields: impl IntoView + 'static) -> Page {
        let (fields, cancel_url, act) =
            (fields.into_any(), self.back.clone(), named("action", self.action));
        let mut hidden = self.hidden.clone();
        hidden.extend(Origin::fields(&self.connection, &self.url, &self.back));
        let class = if self.is_destructive { "button danger" } else { "button primary" };
        let previous = self
            .previous_step
            .clone()
            .map(|url| view! { <a class="button" href=url>{t!("back")}</a> });
        let mark = self.mark.clone();
        let form = view! {
            <Form action=path hidden mark>
                {fields}
                <FormActions cancel_url>{previous} <button class=class>{act}</button></FormActions>
            </Form>
        };
        self.card(form.into_any())
    }

    /// Fields that lead back to this page, with their values and `review=true` in its address.
    pub fn step(self, fields: impl IntoView + 'static) -> Page {
        let (path, cancel_url) = (urls::path_of(&self.url).to_owned(), self.back.clone());
        let form = view! {
            <form action=path novalidate>
                {hidden_inputs(self.hidden.clone())}
                {fields.into_any()}
                <FormActions cancel_url>
                    <button class="button primary" name="review" value="true">{t!("credit-review")}</button>
                </FormActions>
            </form>
        };
        self.card(form.into_any())
    }

    /// With nothing to send: `content` says why, or leads on.
    pub fn without_button(self, content: impl IntoView + 'static) -> Page {
        let back = self.previous_step.clone().unwrap_or_else(|| self.back.clone());
        let content = view! {
            {content.into_any()}
            <div class="form-actions"><a class="button" href=back data-cancel>{t!("back")}</a></div>
        };
        self.card(content.into_any())
    }

    /// For a selection that is empty or out of date. Any other error is the page's.
    pub fn stopped_by(self, error: Error) -> Result<Page> {
        let Error::Invalid(_) = error else { return Err(error) };
        Draft::current().failed(&error).make_current();
        Ok(Self { intro: None, ..self }.without_button(()))
    }

    fn card(self, content: AnyView) -> Page {
        let title = self.title.clone();
        let card = match self.intro {
            Some(intro) => view! { <FormCard title intro>{content}</FormCard> },
            None => view! { <FormCard title>{content}</FormCard> },
        };
        Page::new(self.title, card)
    }
}

/// The rows that were ticked on the page before.
pub fn selected(visit: &Visit) -> Vec<String> {
    let mut ids = visit.request.query_all(SELECTED);
    ids.sort_unstable();
    ids.dedup();
    ids
}

/// What a hidden field holds, one on each line.
pub fn on_lines(posted: &str) -> Vec<String> {
    posted.lines().map(str::to_owned).collect()
}

/// What a change is about to touch. Each is a name and a detail.
pub fn name_list(items: impl IntoIterator<Item = (String, String)>) -> AnyView {
    let item = |(name, detail)| view! { <li><strong>{name}</strong> <small>{detail}</small></li> };
    view! { <ul class="names">{items.into_iter().map(item).collect_view()}</ul> }
}
