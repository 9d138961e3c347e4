use access::HeldFile;
use model::Problem;
use platform::{Error, Result, UploadSource};
use wording::{count, t};

use super::{EncodingQuestion, encoding::HELD_FILE};
use crate::{
    prelude::*,
    ui::{Downloads, Form, TextArea, TextField},
    web::{Draft, Next, UploadedForm, Visit},
};

const ENCODING: &str = UploadSource::ENCODING_FIELD;

/// The template, then a form for a file or pasted cells that ends with the children.
#[component]
pub fn UploadForm(
    action: String,
    template: String,
    #[prop(default = t!("batch-template"))] template_label: String,
    max_rows: usize,
    /// Stands in for the fields, once a file has been refused for its encoding.
    question: Option<EncodingQuestion>,
    children: Children,
) -> impl IntoView {
    let limits = t!("batch-file-hint", rows = count(max_rows), size = tables::MAX_BYTES >> 20);
    let template = question.is_none().then(|| {
        view! {
            <div class="actions" role="group" aria-labelledby="template">
                <span id="template">{template_label}</span> <Downloads url=template />
            </div>
        }
    });
    let fields = match question {
        Some(question) => question.fields(action.clone()),
        None => view! {
            <TextField name="file" label=t!("batch-file") kind="file" hint=limits is_first=true />
            <TextArea name="cells" label=t!("batch-cells") hint=t!("batch-cells-hint") rows=6 />
        },
    };
    view! {
        {template}
        <Form action has_file=true>
            {fields}
            {children.render()}
        </Form>
    }
}

pub fn upload_draft(url: String, form: &UploadedForm) -> Draft {
    Draft::on(url).secret_field("file").long_field("cells", &form.text("cells"))
}

/// Passes the table to `store`, which gives the address of its preview. A file that is refused is
/// kept, if the form has to ask for its encoding.
pub async fn receive_table<F: Future<Output = Result<String>>>(
    Visit { desk, actor, request }: &Visit,
    draft: Draft,
    mut form: UploadedForm,
    store: impl FnOnce(UploadSource) -> F,
) -> Result<Next> {
    let (mut held, named) = (form.text(HELD_FILE), form.text(ENCODING));
    let (encoding, cells) = (named.parse().ok(), form.text("cells"));
    let file = match (form.problem, form.take_file("file")) {
        (Some(problem), _) => Err(Error::invalid("file", problem)),
        _ if !held.is_empty() => desk.access.held_file(actor, &held).await.map(Some),
        (_, Some(_)) if !cells.trim().is_empty() => {
            Err(Error::invalid("file", Problem::FileAndCells))
        }
        (_, chosen) => Ok(chosen.map(|(name, bytes)| HeldFile { name, bytes })),
    };
    let file = match file {
        Ok(file) => file,
        Err(error) => return Ok(Next::Form(draft.failed(&error))),
    };
    let source = file.as_ref().map_or(UploadSource::Pasted(cells), |HeldFile { name, bytes }| {
        UploadSource::File { name: name.clone(), bytes: bytes.clone(), encoding }
    });
    let error = match (store(source).await, encoding) {
        (Ok(url), None) => {
            // So that pasted cells can be corrected, if the preview finds fault with them.
            request.keep_draft_behind(url.rsplit('/').next().unwrap_or_default(), draft).await?;
            return Ok(Next::to(url));
        }
        (Ok(url), Some(named)) => {
            return desk.access.remember_encoding(actor, named).await.map(|()| Next::to(url));
        }
        (Err(error), _) => error,
    };
    let needs_encoding =
        matches!(&error, Error::Invalid(found) if found.iter().any(|one| one.field == ENCODING));
    let draft = match file {
        // The question itself says what is wrong.
        Some(file) if needs_encoding && held.is_empty() => {
            held = desk.access.hold_file(actor, &file).await?;
            draft
        }
        _ => draft.field(ENCODING, &named).failed(&error),
    };
    Ok(Next::Form(draft.moved_to(urls::with(urls::path_of(&request.url), HELD_FILE, &held))))
}
