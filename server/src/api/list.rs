use model::Page;
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Serialize, ToSchema)]
pub struct List<T: ToSchema> {
    pub items: Vec<T>,
    /// How many match, on all pages.
    pub total: i64,
}

impl<T: ToSchema, U: Into<T>> From<Page<U>> for List<T> {
    fn from(page: Page<U>) -> Self {
        Self { items: page.items.into_iter().map(Into::into).collect(), total: page.total }
    }
}
