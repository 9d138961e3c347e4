//! Shows a new link, token or set of codes, of which the desk then keeps only a hash.

use std::time::Duration;

use jiff::Timestamp;
use platform_pages::prelude::*;
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};

const WORDS_KEY: &str = "handover";
const SECRET_KEY: &str = "handover_secret";
/// Not for one showing only, or a reload would lose it.
const SHOWN_FOR: Duration = Duration::from_mins(10);

#[derive(Serialize, Deserialize)]
pub struct Handover {
    pub title: String,
    pub intro: String,
    /// Where to go afterwards.
    pub next: String,
}

impl Handover {
    pub async fn show(self, secret: &SecretString, request: &Request) -> Result<Next> {
        request.remember_secret(SECRET_KEY, secret).await?;
        request.remember(WORDS_KEY, (self, request.site.desk.now() + SHOWN_FOR)).await?;
        Ok(Next::to(urls::HANDOVER))
    }
}

#[page(HANDOVER)]
async fn handover(Visit { desk, request, .. }: Visit) -> Result<Page> {
    let words: Option<(Handover, Timestamp)> = request.recall(WORDS_KEY).await?;
    let words = words.filter(|(_, until)| *until > desk.now());
    let (Some((Handover { title, intro, next }, _)), Some(secret)) =
        (words, request.recall_secret(SECRET_KEY).await?)
    else {
        return Ok(Page::Moved(urls::MY_ACCOUNT.to_owned()));
    };
    let body = view! {
        <FormCard title=title.clone() intro>
            <pre id="secret" class="secret">{secret.expose_secret().to_owned()}</pre>
            <p class="muted">{t!("handover-hint")}</p>
            <Form action=FinishHandover::PATH hidden=vec![("next", next)]>
                <button class="button primary wide">{t!("handover-done")}</button>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[action]
async fn finish_handover(next: String) -> Submitted {
    submit(Draft::posted(&next), async |visit| {
        visit.request.forget(SECRET_KEY).await?;
        visit.request.forget(WORDS_KEY).await?;
        Ok(Next::to(next))
    })
    .await
}
