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

/// What it takes to open the page at `url`. `None` if anyone may, or if there is no such page.
pub fn permission_for(url: &str) -> Option<model::Permission> {
    let parts = Vec::from_iter(path_of(url).split('/'));
    let fits = |route: &&Route| {
        let pattern = route.pattern.split('/');
        pattern.clone().count() == parts.len()
            && pattern.zip(&parts).all(|(wanted, part)| wanted.starts_with('{') || wanted == *part)
    };
    // As in the router, a fixed word wins over a variable.
    all().filter(fits).min_by_key(|route| route.pattern.matches('{').count())?.permission
}
