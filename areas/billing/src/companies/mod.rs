//! Who is invoiced. A company owns accounts on any connections, each for a range of months. Credit
//! stays with the account, while prices, tax, invoices and money belong to the company.

mod account;
mod adopt;
mod carry_prices;
mod company;
mod contacts;
mod details;
mod list;
mod merge;
mod move_account;
mod reshape;
mod save;
mod suggestions;
mod whose;

pub use account::{Account, Owned};
pub use adopt::{OwnCompanies, drop_unused_companies};
pub(crate) use adopt::{name_after_account, store_names};
pub(crate) use company::load_companies;
pub use company::{Company, load_company, visible_company};
pub use contacts::{Contact, TypedContact};
pub use details::{Details, NO_TAX_ID, PaymentTerms, TypedCompany};
pub(crate) use details::{LANGUAGES, MAX_PO_CHARS};
pub use list::{CompanyQuery, CompanySort};
pub(crate) use move_account::owners_from;
pub use reshape::{Destination, Outline, Reshape, ReshapePreview};
pub(crate) use save::name_key;
pub use suggestions::{Likeness, Suggestion};
pub use whose::{Whose, seeing, unseen_entries};
