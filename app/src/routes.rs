use axum::Router;
use leptos::server_fn::axum::server_fn_paths;
use model::Problem;

use crate::{
    access, account, alerts, approvals, attention, audit, batches, bills, connections, credit,
    customers, directories, discounts, margin, onboarding, overview, own_bills, places, pricing,
    projects, quotas, receivables, search, settings, statements, sub_resellers, suspensions, tags,
    top_ups, urls, users, vouchers,
    web::{Page, Section::*, Site, actions, guest_page, page, upload},
};

const NEW_BATCH: &str = "/c/{connection}/batches/new";
const IMPORT_QUOTAS: &str = "/c/{connection}/projects/{project}/quotas/import";

/// Every page and server function. The caller adds sessions and the check on cross-site posts.
pub fn router(site: Site) -> Router {
    Router::new()
        .route(urls::HOME, page(Overview, overview::home))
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
        .route(urls::RESTORE, page(Settings, settings::restore_page))
        .route(urls::MAIL_SERVER, page(Settings, settings::mail_server_page))
        .route("/settings/channels/new/{medium}", page(Settings, settings::add_channel))
        .route("/settings/channels/{id}/edit", page(Settings, settings::edit_channel))
        .route("/settings/channels/{id}/remove", page(Settings, settings::remove_channel_page))
        .route(urls::AUDIT, page(Audit, audit::log))
        .route(urls::CONNECTIONS, page(Connections, connections::list))
        .route(urls::NEW_CONNECTION, page(Connections, connections::add))
        .route("/connections/{name}/archive", page(Connections, connections::archive))
        .route("/connections/{name}/check", page(Connections, connections::check))
        .route("/connections/{name}/edit", page(Connections, connections::edit))
        .route("/connections/{name}/link", page(Connections, connections::link))
        .route("/connections/{name}/remove", page(Connections, connections::remove))
        .route(urls::STATUS, page(Status, crate::status::page))
        .route(urls::SEARCH, page(None, search::search))
        .merge(month_close())
        .merge(partner_tasks())
        .merge(projects_and_directories())
        .merge(quotas_and_tags())
        .merge(people())
        .merge(server_functions())
        .fallback(page(None, not_found))
        .with_state(site)
}

/// Each by its own address, so that the router knows all that it serves.
fn server_functions() -> Router<Site> {
    server_fn_paths().fold(Router::new(), |router, (path, _)| router.route(path, actions()))
}

fn people() -> Router<Site> {
    Router::new()
        .route(urls::LOGIN, guest_page(access::login))
        .route(urls::LOGIN_CODE, guest_page(access::code_page))
        .route(urls::LOGIN_SECOND_FACTOR, guest_page(account::required_second_factor_page))
        .route(urls::SINGLE_SIGN_ON, guest_page(access::leave_for_provider))
        .route(urls::SINGLE_SIGN_ON_RETURN, guest_page(access::return_from_provider))
        .route(urls::SETUP, guest_page(access::setup))
        .route(urls::CHOOSE_PASSWORD, guest_page(access::choose_password_page))
        .route(urls::HANDOVER, page(None, access::handover))
        .route(urls::MY_ACCOUNT, page(None, account::account))
        .route(urls::MY_PASSWORD, page(None, account::password_page))
        .route(urls::MY_SECOND_FACTOR, page(None, account::second_factor_page))
        .route(urls::REMOVE_SECOND_FACTOR, page(None, account::remove_second_factor_page))
        .route(urls::RECOVERY_CODES, page(None, account::recovery_codes_page))
        .route(urls::NEW_TOKEN, page(None, account::new_token_page))
        .route(urls::USERS, page(Users, users::list))
        .route(urls::NEW_USER, page(Users, users::add))
        .route("/users/{name}/access", page(Users, users::user))
        .route("/users/{name}/edit", page(Users, users::edit))
        .route("/users/{name}/person", page(Users, users::same_person))
        .route("/users/{name}/reset", page(Users, users::reset))
}

fn month_close() -> Router<Site> {
    Router::new()
        .route("/c/{connection}/close", page(Close, statements::latest))
        .route("/c/{connection}/close/{month}", page(Close, statements::close))
        .route("/c/{connection}/close/{month}/issue", page(Close, statements::issue_all_page))
        .route("/c/{connection}/close/{month}/email", page(Close, statements::email_all_page))
        .route("/c/{connection}/close/{month}/zip", page(Close, statements::files::month_zip))
        .route(
            "/c/{connection}/close/{month}/for-customers",
            page(Close, statements::files::customers_zip),
        )
        .route(
            "/c/{connection}/close/{month}/changes/{uin}",
            page(Close, statements::bill_change_page),
        )
        .route(
            "/c/{connection}/close/{month}/rates/{from}/{to}",
            page(Close, statements::rate_page),
        )
        .route("/c/{connection}/close/{month}/drafts/{uin}", page(Close, statements::draft))
        .route("/c/{connection}/statements/{number}", page(Close, statements::statement))
        .route(
            "/c/{connection}/statements/{number}/credit",
            page(Close, statements::credit_note_page),
        )
        .route("/c/{connection}/statements/{number}/email", page(Close, statements::email_page))
        .route(
            "/c/{connection}/statements/{number}/payment",
            page(Receivables, receivables::record_page),
        )
        .route("/c/{connection}/margin", page(Close, margin::latest))
        .route("/c/{connection}/margin/{month}", page(Close, margin::margin))
        .route("/c/{connection}/prices", page(Close, pricing::list))
        .route("/c/{connection}/prices/new/{kind}", page(Close, pricing::add))
        .route("/c/{connection}/prices/{id}", page(Close, pricing::edit))
        .route("/c/{connection}/receivables", page(Receivables, receivables::list))
        .route(
            "/c/{connection}/receivables/{month}",
            page(Receivables, receivables::payments_of_month),
        )
        .route(
            "/c/{connection}/payments/{id}/reverse",
            page(Receivables, receivables::reverse_page),
        )
        .route("/c/{connection}/customers/{uin}/billing", page(Receivables, receivables::account))
        .route(
            "/c/{connection}/customers/{uin}/billing/details",
            page(Receivables, pricing::details_page),
        )
        .route(urls::LETTERHEAD, page(Settings, settings::letterhead_page))
        .route(urls::LOGO, page(Settings, settings::logo_page))
        .route(urls::LOGO_IMAGE, page(Settings, settings::logo_image))
        .route(urls::BOOKS, page(Settings, settings::books_page))
}

fn partner_tasks() -> Router<Site> {
    Router::new()
        .route("/c/{connection}/customers/new", page(Onboarding, onboarding::new_customer))
        .route("/c/{connection}/onboarding", page(Onboarding, onboarding::onboarding))
        .route("/c/{connection}/onboarding/sign-ups/{id}", page(Onboarding, onboarding::sign_up))
        .route(
            "/c/{connection}/onboarding/invite/{tier}",
            page(Onboarding, onboarding::invite_page),
        )
        .route(
            "/c/{connection}/onboarding/applicants/{tier}/{uin}",
            page(Onboarding, onboarding::applicant),
        )
        .route(
            "/c/{connection}/customers/{uin}/suspend",
            page(Customers, suspensions::suspend_page),
        )
        .route("/c/{connection}/customers/{uin}/resume", page(Customers, suspensions::resume_page))
        .route("/c/{connection}/customers/{uin}/notes/new", page(Customers, customers::new_note))
        .route("/c/{connection}/customers/{uin}/vouchers", page(Vouchers, vouchers::of_customer))
        .route("/c/{connection}/vouchers", page(Vouchers, vouchers::list))
        .route("/c/{connection}/vouchers/{id}", page(Vouchers, vouchers::voucher))
        .route("/c/{connection}/sub-resellers", page(SubResellers, sub_resellers::list))
        .route(
            "/c/{connection}/sub-resellers/{uin}",
            page(SubResellers, sub_resellers::sub_reseller),
        )
        .route(
            "/c/{connection}/sub-resellers/{uin}/allocate",
            page(SubResellers, credit::allocate_pool_page),
        )
        .route(
            "/c/{connection}/sub-resellers/{uin}/reclaim",
            page(SubResellers, credit::reclaim_pool_page),
        )
        .route("/c/{connection}/discounts", page(Discounts, discounts::look_up))
}

fn projects_and_directories() -> Router<Site> {
    Router::new()
        .route("/c/{connection}/projects", page(Projects, projects::list))
        .route("/c/{connection}/projects/new", page(Projects, projects::add))
        .route("/c/{connection}/projects/{project}", page(Projects, places::resources))
        .route("/c/{connection}/projects/{project}/edit", page(Projects, projects::edit))
        .route("/c/{connection}/projects/{project}/delete", page(Projects, projects::delete))
        .route("/c/{connection}/projects/{project}/switch", page(Projects, projects::switch))
        .route("/c/{connection}/projects/{project}/move", page(Projects, places::move_out))
        .route("/c/{connection}/projects/{project}/move-in", page(Projects, places::move_in))
        .route("/c/{connection}/projects/{project}/members", page(Projects, places::members))
        .route(
            "/c/{connection}/projects/{project}/members/add",
            page(Projects, places::add_members_page),
        )
        .route(
            "/c/{connection}/projects/{project}/members/remove",
            page(Projects, places::remove_members_page),
        )
        .route(
            "/c/{connection}/projects/{project}/members/{uin}",
            page(Projects, places::policies_page),
        )
        .route("/c/{connection}/directories", page(Directories, directories::tree))
        .route("/c/{connection}/directories/new", page(Directories, directories::add))
        .route("/c/{connection}/directories/{directory}", page(Directories, directories::projects))
        .route(
            "/c/{connection}/directories/{directory}/edit",
            page(Directories, directories::rename),
        )
        .route(
            "/c/{connection}/directories/{directory}/delete",
            page(Directories, directories::delete),
        )
        .route("/c/{connection}/directories/{directory}/file", page(Directories, directories::file))
        .route(
            "/c/{connection}/directories/{directory}/unfile",
            page(Directories, directories::unfile),
        )
        .route(
            "/c/{connection}/directories/{directory}/resources",
            page(Directories, places::resources),
        )
        .route(
            "/c/{connection}/directories/{directory}/members",
            page(Directories, places::members),
        )
        .route(
            "/c/{connection}/directories/{directory}/members/add",
            page(Directories, places::add_members_page),
        )
        .route(
            "/c/{connection}/directories/{directory}/members/remove",
            page(Directories, places::remove_members_page),
        )
        .route(
            "/c/{connection}/directories/{directory}/members/{uin}",
            page(Directories, places::policies_page),
        )
}

fn quotas_and_tags() -> Router<Site> {
    Router::new()
        .route("/c/{connection}/projects/{project}/quotas", page(Projects, quotas::of_place))
        .route("/c/{connection}/projects/{project}/quotas/add", page(Projects, quotas::add))
        .route("/c/{connection}/projects/{project}/quotas/change", page(Projects, quotas::change))
        .route("/c/{connection}/projects/{project}/quotas/delete", page(Projects, quotas::delete))
        .route("/c/{connection}/projects/{project}/quotas/apply", page(Projects, quotas::apply))
        .route(
            "/c/{connection}/projects/{project}/quotas/template",
            page(Projects, quotas::template),
        )
        .route(IMPORT_QUOTAS, page(Projects, quotas::upload_page))
        .route(
            "/c/{connection}/projects/{project}/quotas/import/{id}",
            page(Projects, quotas::preview),
        )
        .route(
            "/c/{connection}/projects/{project}/applications",
            page(Projects, quotas::project_applications),
        )
        .route(
            "/c/{connection}/directories/{directory}/quotas",
            page(Directories, quotas::of_place),
        )
        .route("/c/{connection}/quotas", page(Quotas, quotas::products))
        .route("/c/{connection}/quotas/{product}", page(Quotas, quotas::of_product))
        .route("/c/{connection}/quotas/{product}/apply", page(Quotas, quotas::apply))
        .route("/c/{connection}/applications", page(Applications, quotas::product_applications))
        .route("/c/{connection}/applications/{id}", page(Applications, quotas::application))
        .route(urls::PRESSURE, page(Pressure, quotas::pressure))
        .route("/c/{connection}/tags", page(Tags, tags::list))
        .route("/c/{connection}/tags/new", page(Tags, tags::add))
        .route("/c/{connection}/tags/delete", page(Tags, tags::delete))
        .route("/c/{connection}/tags/resources", page(TaggedResources, tags::resources))
        .route("/c/{connection}/tags/change", page(TaggedResources, tags::change))
}

/// Apart from the rest, because these set their own limit on a request's size.
pub fn upload_router(site: Site) -> Router {
    Router::new()
        .route(NEW_BATCH, upload(batches::receive))
        .route(IMPORT_QUOTAS, upload(quotas::receive))
        .route(urls::LOGO, upload(settings::receive_logo))
        .with_state(site)
}

async fn not_found(_: crate::web::Visit) -> platform::Result<Page> {
    Err(platform::Error::NotFound(Problem::NoSuchPage))
}
