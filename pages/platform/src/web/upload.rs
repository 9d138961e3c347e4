//! Forms that carry a file. They go through axum, since a multipart server function has no limit.

use std::{collections::BTreeMap, sync::Arc};

use axum::{
    extract::{DefaultBodyLimit, Multipart, multipart::MultipartError},
    http::{HeaderMap, StatusCode, header::CONTENT_LENGTH},
    routing::{MethodRouter, post},
};
use model::Problem;

use super::{Draft, Next, Page, Request, Site, Visit, once::to_the_end, posted::Posted, respond};

/// A browser shows a broken connection instead of an answer that comes while it is still sending.
/// So an upload that is too large is read to its end and thrown away, up to this much.
const MAX_DISCARDED_BYTES: usize = 200 << 20;
/// Enough to keep what was pasted when a session has ended. More is not worth reading.
const MAX_STRANGERS_BYTES: usize = 256 << 10;
const MAX_FIELDS: usize = 8;

/// Each field's file name, if it is a file, and its content.
#[derive(Default)]
pub struct UploadedForm {
    fields: BTreeMap<String, (Option<String>, Vec<u8>)>,
    /// Why some of it is missing.
    pub problem: Option<Problem>,
}

pub fn upload<F>(act: fn(Visit, UploadedForm) -> F) -> MethodRouter<Site>
where
    F: Future<Output = platform::Result<Next>> + Send + 'static,
{
    post(move |request: Request, headers: HeaderMap, body: Multipart| {
        to_the_end(respond(request.clone(), async move {
            let draft = Draft::on(&request.url);
            let length =
                headers.get(CONTENT_LENGTH).and_then(|text| text.to_str().ok()?.parse().ok());
            let is_small = length.is_some_and(|bytes: usize| bytes <= MAX_STRANGERS_BYTES);
            let form = if is_small || request.user_id().await?.is_some() {
                UploadedForm::read(body).await
            } else {
                UploadedForm::default()
            };
            let request = Request { posted: Arc::new(form.posted_to(&request.url)), ..request };
            let next = async {
                let acted = match Visit::of(&request).await {
                    Ok(Some(visit)) => act(visit, form).await,
                    nobody => nobody.map(|_| Next::SignIn(form.typed_into(draft.clone()))),
                };
                acted.unwrap_or_else(|error| Next::Form(draft.clone().failed(&error)))
            };
            Ok((StatusCode::OK, Page::Moved(request.once(draft.clone(), next).await)))
        }))
    })
    .layer(DefaultBodyLimit::max(MAX_DISCARDED_BYTES))
}

impl UploadedForm {
    pub fn text(&self, name: &str) -> String {
        self.fields
            .get(name)
            .map(|(_, bytes)| String::from_utf8_lossy(bytes).into_owned())
            .unwrap_or_default()
    }

    /// Its name and content. `None` if none was chosen.
    pub fn take_file(&mut self, name: &str) -> Option<(String, Vec<u8>)> {
        let (file_name, bytes) = self.fields.remove(name)?;
        Some((file_name.filter(|name| !name.is_empty())?, bytes))
    }

    fn typed_into(&self, draft: Draft) -> Draft {
        let typed = self
            .fields
            .iter()
            .filter(|(name, (file_name, _))| file_name.is_none() && !name.starts_with("form_"));
        typed.fold(draft, |draft, (name, _)| draft.long_field(name, &self.text(name)))
    }

    fn posted_to(&self, url: &str) -> Posted {
        let contents = self.fields.iter().map(|(name, (_, bytes))| (&**name, &**bytes));
        Posted::to(url, &Vec::from_iter(contents))
    }

    async fn read(body: Multipart) -> Self {
        let mut form = Self::default();
        if form.read_fields(body).await.is_err() {
            form.problem.get_or_insert(Problem::UploadBroken);
        }
        form
    }

    async fn read_fields(&mut self, mut body: Multipart) -> Result<(), MultipartError> {
        for _ in 0..MAX_FIELDS {
            let Some(mut field) = body.next_field().await? else { break };
            let mut content = Some(Vec::new());
            while let Some(chunk) = field.chunk().await? {
                match &mut content {
                    Some(bytes) if bytes.len() + chunk.len() <= tables::MAX_BYTES => {
                        bytes.extend_from_slice(&chunk)
                    }
                    _ => {
                        (content, self.problem) =
                            (None, Some(Problem::TableTooLarge { limit: tables::MAX_BYTES >> 20 }))
                    }
                }
            }
            if let Some((name, bytes)) = field.name().zip(content) {
                self.fields.insert(name.to_owned(), (field.file_name().map(str::to_owned), bytes));
            }
        }
        Ok(())
    }
}
