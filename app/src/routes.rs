use axum::Router;

use crate::{
    access, alerts, approvals, attention, audit, batches, bills, connections, credit, customers,
    overview, own_bills, settings, top_ups, urls, users,
    web::{Page, Section::*, Site, actions, guest_page, page, upload},
};

const NEW_BATCH: &str = "/c/{connection}/batches/new";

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
        .route("/c/{connection}/bills/backfill", page(Bills, bills::backfill_page))
        .route("/c/{connection}/bills/{month}", page(Bills, bills::summary))
        .route("/c/{connection}/bills/{month}/lines", page(Bills, bills::lines))
        .route("/c/{connection}/bills/{month}/lines/{line}", page(Bills, bills::line))
        .route("/c/{connection}/bills/{month}/checks", page(Bills, bills::checks))
        .route("/c/{connection}/bills/{month}/{uin}", page(Bills, bills::summary))
        .route("/c/{connection}/bills/{month}/{uin}/vendor", page(Bills, bills::vendor_figures))
        .route("/c/{connection}/bills/{month}/files", page(Bills, bills::files))
        .route("/c/{connection}/own-bills", page(OwnBills, own_bills::latest))
        .route("/c/{connection}/own-bills/{month}", page(OwnBills, own_bills::summary))
        .route("/c/{connection}/own-bills/{month}/lines", page(OwnBills, own_bills::lines))
        .route("/c/{connection}/own-bills/{month}/files", page(OwnBills, own_bills::files))
        .route("/c/{connection}/costs", page(Costs, own_bills::costs))
        .route("/c/{connection}/batches", page(Batches, batches::list))
        .route(NEW_BATCH, page(Batches, batches::upload_page))
        .route("/c/{connection}/batches/template", page(Batches, batches::template))
        .route("/c/{connection}/batches/{id}", page(Batches, batches::batch))
        .route("/c/{connection}/batches/{id}/stop", page(Batches, batches::stop_page))
        .route("/c/{connection}/top-ups", page(TopUps, top_ups::list))
        .route("/c/{connection}/customers/{uin}/top-up", page(Customers, top_ups::rule_page))
        .route(urls::APPROVALS, page(Approvals, approvals::inbox))
        .route("/approvals/{id}", page(Approvals, approvals::request))
        .route(urls::ATTENTION, page(Attention, attention::queue))
        .route("/c/{connection}/allocations/{id}/settle", page(Attention, attention::settle_page))
        .route(urls::ALERTS, page(Alerts, alerts::list))
        .route("/c/{connection}/thresholds/{scope}", page(Alerts, alerts::thresholds_page))
        .route(urls::SETTINGS, page(Settings, settings::page))
        .route(urls::COMPANY, page(Settings, settings::company_page))
        .route(urls::POLICY, page(Settings, settings::policy_page))
        .route(urls::MAIL_SERVER, page(Settings, settings::mail_server_page))
        .route("/settings/channels/new/{medium}", page(Settings, settings::add_channel))
        .route("/settings/channels/{id}/edit", page(Settings, settings::edit_channel))
        .route("/settings/channels/{id}/remove", page(Settings, settings::remove_channel_page))
        .route(urls::AUDIT, page(Audit, audit::log))
        .route(urls::USERS, page(Users, users::list))
        .route(urls::NEW_USER, page(Users, users::add))
        .route("/users/{name}/edit", page(Users, users::edit))
        .route(urls::CONNECTIONS, page(Connections, connections::list))
        .route(urls::NEW_CONNECTION, page(Connections, connections::add))
        .route("/connections/{name}/edit", page(Connections, connections::edit))
        .route("/connections/{name}/link", page(Connections, connections::link))
        .route("/connections/{name}/remove", page(Connections, connections::remove))
        .route("/actions/{name}", actions())
        .fallback(page(None, not_found))
        .with_state(site)
}

/// Apart from the rest, because these set their own limit on a request's size.
pub fn upload_router(site: Site) -> Router {
    Router::new().route(NEW_BATCH, upload(batches::receive)).with_state(site)
}

async fn not_found(_: crate::web::Visit) -> desk::Result<Page> {
    Err(desk::Error::NotFound(desk::Missing::Page))
}
