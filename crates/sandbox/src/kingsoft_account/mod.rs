//! One Kingsoft account: its tags and tagged resources, and its quotas.

mod catalogue;
mod quotas;
mod seeding;
mod tagging;

pub use self::{
    catalogue::{PRODUCTS, Product, Quota, REGIONS, RESOURCE_TYPES, Region},
    quotas::{Application, Quotas, Status},
    tagging::{Resource, Tag, Tagging},
};

pub const ACCOUNT_ID: &str = "2000000001";
