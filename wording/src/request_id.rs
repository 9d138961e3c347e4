//! The id under which the server logs a request, for a person to quote when it fails.

tokio::task_local! {
    static REQUEST_ID: String;
}

pub fn with_request_id<F: Future>(id: String, answer: F) -> impl Future<Output = F::Output> {
    REQUEST_ID.scope(id, answer)
}

/// `None` outside a request.
pub fn request_id() -> Option<String> {
    REQUEST_ID.try_with(String::clone).ok()
}
