//! Forms that carry a file. They go through axum, since a multipart server function has no limit.

use std::collections::HashMap;

use axum::{
    extract::{DefaultBodyLimit, Multipart, multipart::MultipartError},
    http::StatusCode,
    routing::{MethodRouter, post},
};
use model::Problem;

use super::{Next, Page, Request, Site, Visit, page::respond};

/// A browser shows a broken connection instead of an answer that comes while it is still sending.
/// So an upload that is too large is read to its end and thrown away, up to this much.
const MAX_DISCARDED_BYTES: usize = 200 << 20;
const MAX_FIELDS: usize = 8;

/// Each field's file name, if it is a file, and its content.
#[derive(Default)]
pub struct UploadedForm {
    fields: HashMap<String, (Option<String>, Vec<u8>)>,
    /// Why some of it is missing.
    pub problem: Option<Problem>,
}

pub fn upload<F>(act: fn(Visit, UploadedForm) -> F) -> MethodRouter<Site>
where
    F: Future<Output = desk::Result<Next>> + Send + 'static,
{
    post(move |request: Request, body: Multipart| {
        respond(request.clone(), async move {
            let next = match Visit::of(&request).await? {
                Some(visit) => act(visit, UploadedForm::read(body).await).await?,
                None => Next::sign_in_then(&request.url),
            };
            Ok((StatusCode::OK, Page::Moved(next.leave_for(&request).await)))
        })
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
