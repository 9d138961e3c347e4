//! Every page's address, declared once with its permission and its place in the sidebar. The router,
//! the links and the tests all take it from here.

mod access;
mod billing;
mod books;
mod connections;
mod credit;
mod customers;
mod desk;
mod query;
mod resources;
mod route;
mod usage;
mod workflow;

pub use self::{
    access::*,
    billing::*,
    books::*,
    connections::*,
    credit::*,
    customers::*,
    desk::*,
    query::*,
    resources::*,
    route::{Route, Section},
    usage::*,
    workflow::*,
};

pub fn all() -> impl Iterator<Item = &'static Route> {
    [
        access::ROUTES,
        connections::ROUTES,
        workflow::ROUTES,
        customers::ROUTES,
        usage::ROUTES,
        credit::ROUTES,
        resources::ROUTES,
        billing::ROUTES,
        books::ROUTES,
        desk::ROUTES,
    ]
    .into_iter()
    .flatten()
}
