//! Serves each route of `urls` with the function that names it.

use std::sync::Arc;

use axum::{
    Router,
    http::StatusCode,
    routing::{MethodRouter, get},
};
use customers_pages::{OverdueCustomers, Suspended};
use futures::future::BoxFuture;
use leptos::server_fn::{axum::server_fn_paths, inventory};
use model::{Permission, Problem};
use platform_pages::{
    prelude::*,
    web::{Handler, Load, Site, actions, framed, guest_frame, respond, upload},
};
use urls::{Route, Section};

use crate::{
    frame::{Frame, out_of_use},
    settings::restore_reminder,
};

/// Every page and server function. The caller adds sessions and the check on cross-site posts.
///
/// # Panics
///
/// Unless each route has one page, of the kind that its permission calls for.
pub fn router(site: Site) -> Router {
    let pages = urls::all().map(|route| (route.pattern, page_of(route)));
    let actions = server_fn_paths().map(|(path, _)| (path, actions()));
    let not_found =
        |_| -> BoxFuture<_> { Box::pin(async { Err(Error::NotFound(Problem::NoSuchPage)) }) };
    serving(pages.chain(actions)).fallback(page(Permission::Read, None, not_found)).with_state(site)
}

/// Apart from the rest, because these set their own limit on a request's size.
pub fn upload_router(site: Site) -> Router {
    serving(urls::all().filter_map(|route| Some((route.pattern, upload_of(route)?))))
        .with_state(site)
}

/// The method and path of all that the two routers serve.
pub fn routes() -> impl Iterator<Item = (&'static str, &'static str)> {
    let uploads = urls::all().filter(|route| upload_of(route).is_some()).map(|route| route.pattern);
    let posts = server_fn_paths().map(|(path, _)| path).chain(uploads);
    urls::all().map(|route| ("GET", route.pattern)).chain(posts.map(|path| ("POST", path)))
}

fn serving(routes: impl Iterator<Item = (&'static str, MethodRouter<Site>)>) -> Router<Site> {
    routes.fold(Router::new(), |router, (path, methods)| router.route(path, methods))
}

fn handlers_of(route: &Route) -> impl Iterator<Item = &'static Load> {
    let all = inventory::iter::<Handler>.into_iter();
    all.filter(|handler| handler.route == route.name).map(|handler| &handler.load)
}

fn upload_of(route: &Route) -> Option<MethodRouter<Site>> {
    handlers_of(route).find_map(|load| match load {
        Load::Upload(act) => Some(upload(*act)),
        _ => None,
    })
}

fn page_of(route: &Route) -> MethodRouter<Site> {
    let pages = handlers_of(route).filter(|load| !matches!(load, Load::Upload(_)));
    match (&Vec::from_iter(pages)[..], route.permission) {
        ([Load::SignedIn(load)], Some(permission)) => page(permission, route.section, *load),
        ([Load::Guest(load)], None) => guest_page(*load),
        _ => panic!(
            "urls::{} needs one #[page], which takes a Request only if anyone may open it",
            route.name
        ),
    }
}

/// Someone who is not signed in is sent to sign in first.
fn page(
    permission: Permission,
    section: Option<Section>,
    load: fn(Visit) -> BoxFuture<'static, Result<Page>>,
) -> MethodRouter<Site> {
    get(move |request: Request| {
        respond(request.clone(), async move {
            let Some(visit) = Visit::of(&request).await? else {
                return Ok((StatusCode::OK, Page::Moved(urls::login_then(&request.url))));
            };
            if visit.actor.lacks_second_factor() {
                let set_up = urls::then(urls::LOGIN_SECOND_FACTOR, &request.url);
                return Ok((StatusCode::OK, Page::Moved(set_up)));
            }
            provide_context(visit.clone());
            let (Visit { desk, actor, .. }, connections) = (&visit, visit.connections().await?);
            let (workload, suspended, overdue) = tokio::try_join!(
                desk.workload(actor),
                desk.customers.suspended_customers(actor),
                desk.books.overdue_uins(actor),
            )?;
            let current = visit.current_connection(&connections).await?;
            provide_context(workload);
            provide_context(Suspended(Arc::new(suspended.into_iter().collect())));
            provide_context(OverdueCustomers(Arc::new(overdue.into_iter().collect())));
            let standing = out_of_use(&visit, &connections);
            let load = connections::knowing(connections.clone(), async {
                actor.require(permission)?;
                load(visit.clone()).await
            });
            framed(&request, load, |mut notices, body| {
                notices.extend(standing);
                let reminder = workload.is_restore_unconfirmed.then(|| restore_reminder(&visit));
                view! { <Frame section connections current workload notices>{reminder} {body}</Frame> }
            })
            .await
        })
    })
}

fn guest_page(load: fn(Request) -> BoxFuture<'static, Result<Page>>) -> MethodRouter<Site> {
    get(move |request: Request| {
        respond(request.clone(), async move {
            framed(&request, load(request.clone()), guest_frame).await
        })
    })
}
