use axum::Router;

use crate::{
    access, audit, bills, connections, credit, customers, overview, urls, users,
    web::{Page, Section::*, Site, actions, guest_page, page},
};

/// Every page and server function. The caller adds sessions and the check on cross-site posts.
pub fn router(site: Site) -> Router {
    Router::new()
        .route(urls::HOME, page(Overview, overview::home))
        .route(urls::LOGIN, guest_page(access::login).merge(actions()))
        .route(urls::SETUP, guest_page(access::setup))
        .route("/c/{connection}", page(Overview, overview::overview))
        .route("/c/{connection}/customers", page(Customers, customers::list))
        .route("/c/{connection}/customers/{uin}", page(Customers, customers::customer))
        .route("/c/{connection}/customers/{uin}/allocate", page(Customers, credit::allocate_page))
        .route("/c/{connection}/customers/{uin}/reclaim", page(Customers, credit::reclaim_page))
        .route("/c/{connection}/bills", page(Bills, bills::latest))
        .route("/c/{connection}/bills/{month}", page(Bills, bills::month))
        .route("/c/{connection}/bills/{month}/{uin}", page(Bills, bills::lines))
        .route(urls::AUDIT, page(Audit, audit::log))
        .route(urls::USERS, page(Users, users::list))
        .route(urls::NEW_USER, page(Users, users::add))
        .route("/users/{name}/edit", page(Users, users::edit))
        .route(urls::CONNECTIONS, page(Connections, connections::list))
        .route(urls::NEW_CONNECTION, page(Connections, connections::add))
        .route("/connections/{name}/edit", page(Connections, connections::edit))
        .route("/connections/{name}/remove", page(Connections, connections::remove))
        .route("/actions/{name}", actions())
        .fallback(page(None, not_found))
        .with_state(site)
}

async fn not_found(_: crate::web::Visit) -> desk::Result<Page> {
    Err(desk::Error::NotFound(desk::Missing::Page))
}
