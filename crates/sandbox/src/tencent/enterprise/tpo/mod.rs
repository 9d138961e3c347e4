//! The service for an enterprise zone's projects.

mod applications;
mod members;
mod products;
mod projects;
mod quota_import;
mod quotas;
mod resources;

use crate::tencent::action::Service;

pub const SERVICE: Service = Service {
    name: "tpo",
    version: "2020-09-20",
    actions: &[
        projects::ACTIONS,
        resources::ACTIONS,
        members::ACTIONS,
        products::ACTIONS,
        quotas::ACTIONS,
        quota_import::ACTIONS,
        applications::ACTIONS,
    ],
};
