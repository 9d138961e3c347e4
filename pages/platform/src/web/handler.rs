use futures::future::BoxFuture;
use leptos::server_fn::inventory;
use platform::Result;

use super::{Next, Page, Request, UploadedForm, Visit};

/// `#[page]` makes one for each route that a function serves.
pub struct Handler {
    pub route: &'static str,
    pub load: Load,
}
inventory::collect!(Handler);

pub enum Load {
    SignedIn(fn(Visit) -> BoxFuture<'static, Result<Page>>),
    Guest(fn(Request) -> BoxFuture<'static, Result<Page>>),
    Upload(fn(Visit, UploadedForm) -> BoxFuture<'static, Result<Next>>),
}
