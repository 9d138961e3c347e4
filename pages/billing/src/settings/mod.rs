//! What the reseller's own documents say of it.

mod books;
mod company;
mod letterhead;
mod logo;
