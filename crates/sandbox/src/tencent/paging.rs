use super::{Refusal, parameters::Parameters};
use crate::Quirks;
pub use crate::paging::Paging;

/// The vendor states no default. This is a guess.
pub const DEFAULT_PAGE_SIZE: i64 = 20;

/// The page that `Page` and `PageSize` ask for.
impl Paging {
    pub fn required(parameters: &Parameters<'_>, quirks: &Quirks) -> Result<Self, Refusal> {
        Self::new(parameters.required("Page")?, parameters.required("PageSize")?, quirks)
    }

    pub fn optional(parameters: &Parameters<'_>, quirks: &Quirks) -> Result<Self, Refusal> {
        let size = parameters.optional("PageSize")?.unwrap_or(DEFAULT_PAGE_SIZE);
        Self::new(parameters.optional("Page")?.unwrap_or(1), size, quirks)
    }

    /// For the many actions that need both, and state this limit.
    pub fn up_to_a_hundred(parameters: &Parameters<'_>, quirks: &Quirks) -> Result<Self, Refusal> {
        Self::capped(parameters.required("Page")?, parameters.required("PageSize")?, 100, quirks)
    }

    pub fn capped(page: i64, size: i64, max_size: i64, quirks: &Quirks) -> Result<Self, Refusal> {
        if size > max_size {
            return Err(Refusal::invalid_value(format!("PageSize is at most {max_size}.")));
        }
        Self::new(page, size, quirks)
    }

    fn new(page: i64, size: i64, quirks: &Quirks) -> Result<Self, Refusal> {
        Self::numbered(page, size, quirks)
            .ok_or_else(|| Refusal::new("InvalidParameter.Page", "Page and PageSize start at 1."))
    }
}
