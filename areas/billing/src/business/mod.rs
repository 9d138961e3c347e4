//! The reseller itself: what its documents say of it, how it taxes, and how it numbers them.

mod details;
mod email_template;
mod letterhead;
mod numbering;
mod pattern;
mod placeholders;
mod tax_codes;

pub use details::{Business, TypedBusiness};
pub use email_template::{EmailTemplate, EmailTemplates};
pub use letterhead::{Letterhead, MAX_LOGO_BYTES};
pub use numbering::{MAX_SERIAL, Numbering, Series, TypedNumbering};
pub use pattern::Pattern;
pub use placeholders::{Placeholder, unknown_placeholders};
pub(crate) use tax_codes::TaxCodes;
pub use tax_codes::{TaxCode, TypedTaxCode};

pub(crate) const MAX_NAME_CHARS: usize = 200;
pub(crate) const MAX_ADDRESS_CHARS: usize = 500;
pub(crate) const MAX_TAX_ID_CHARS: usize = 64;
