//! Checks that must hold on every route. The list of routes comes from the running router.

mod form_list;
mod forms;
mod routes;
mod scene;
mod silent_vendor;

use reqwest::Method;

use self::{
    routes::{ROLES, Route, served, stated},
    scene::{MARKUP, Person, Scene},
};

/// One scene serves them all, since it takes long to build. What may change it comes last.
#[tokio::test]
async fn every_route_keeps_to_its_stated_permission_and_gives_nothing_away() {
    let mut scene = Scene::build().await;
    let routes = stated();
    let mut faults = unstated(&scene, &routes).await;
    assert!(faults.is_empty(), "{}", faults.join("\n"));

    let before = scene.fingerprint().await;
    faults.extend(Box::pin(strangers_are_sent_to_sign_in(&scene, &routes)).await);
    faults.extend(Box::pin(lower_roles_are_refused(&mut scene, &routes)).await);
    faults.extend(Box::pin(other_sites_are_refused(&scene, &routes)).await);
    faults.extend(Box::pin(other_connections_do_not_exist(&scene, &routes)).await);
    assert_eq!(scene.fingerprint().await, before, "a refused request changed something");
    faults.extend(Box::pin(pages_are_inert_and_hold_no_secret(&scene, &routes)).await);
    faults.extend(Box::pin(higher_roles_are_let_in(&mut scene, &routes)).await);

    let kept = scene.app.server.log() + &scene.app.installation.storage.dump().await;
    let leaked = scene.secrets().into_iter().filter(|secret| kept.contains(secret));
    faults.extend(leaked.map(|secret| format!("the log or the database holds {secret}")));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

async fn unstated(scene: &Scene, routes: &[Route]) -> Vec<String> {
    let served = served(&scene.app.installation).await;
    let stated = routes.iter().map(Route::to_string).collect();
    let missing = served.difference(&stated).map(|route| format!("{route} states no permission"));
    missing
        .chain(stated.difference(&served).map(|route| format!("{route} is not served")))
        .collect()
}

async fn strangers_are_sent_to_sign_in(scene: &Scene, routes: &[Route]) -> Vec<String> {
    let (mut faults, stranger) = (Vec::new(), Person::stranger(&scene.app));
    for route in routes {
        let reply = scene.ask(&stranger, route, "").await;
        let is_turned_away = reply.status == 401 || reply.location.starts_with("/login?next=");
        let is_turned_away = is_turned_away || (reply.location == "/login" && route.rank.is_some());
        if route.rank.is_some() != is_turned_away || reply.status >= 500 {
            faults.push(format!("{route} answers a stranger {} {}", reply.status, reply.location));
        }
    }
    faults
}

async fn lower_roles_are_refused(scene: &mut Scene, routes: &[Route]) -> Vec<String> {
    let mut faults = Vec::new();
    for route in routes {
        for (rank, role) in ROLES.iter().enumerate().take(route.rank.unwrap_or(0)) {
            let (reply, is_refused) = scene.ask_as(rank, route).await;
            let is_a_form = route.method == Method::POST && !route.is_api();
            if !is_refused || !(is_a_form || reply.status == 403) {
                faults.push(format!("{route} does not refuse {role}: {}", reply.status));
            }
        }
    }
    faults
}

async fn higher_roles_are_let_in(scene: &mut Scene, routes: &[Route]) -> Vec<String> {
    let (mut faults, mut routes) = (Vec::new(), routes.to_vec());
    routes.sort_by_key(|route| (route.method != Method::GET, route.path == "/actions/sign-out"));
    for route in &routes {
        for (rank, role) in ROLES.iter().enumerate().skip(route.rank.unwrap_or(0)) {
            let (reply, is_refused) = scene.ask_as(rank, route).await;
            let is_expected = match reply.status {
                401 | 403 | 500.. => false,
                _ if route.method != Method::GET => route.is_api() || reply.status == 303,
                200 => true,
                303 => route.has("moves"),
                _ => route.has("absent"),
            };
            let is_signed_out = route.rank.is_some() && reply.location.starts_with("/login");
            if !is_expected || is_signed_out || is_refused {
                faults.push(format!("{route} does not let {role} in: {}", reply.status));
            }
        }
    }
    faults
}

async fn other_sites_are_refused(scene: &Scene, routes: &[Route]) -> Vec<String> {
    let (mut faults, mut tricked) = (Vec::new(), scene.people[3].clone());
    tricked.browser.headers.push(("origin", "https://elsewhere.example"));
    tricked.token.clear();
    for route in routes.iter().filter(|route| route.method != Method::GET) {
        let status = scene.ask(&tricked, route, "").await.status;
        if status != if route.is_api() { 401 } else { 403 } {
            faults.push(format!("{route} answers another site {status}"));
        }
    }
    faults
}

/// The outsider is an approver who is limited to a connection that holds nothing of the scene's.
async fn other_connections_do_not_exist(scene: &Scene, routes: &[Route]) -> Vec<String> {
    let (mut faults, customer) = (Vec::new(), scene.app.uin().to_string());
    assert_eq!(scene.outsider.browser.clone().get("/c/apart").await.status, 200);
    for route in routes.iter().filter(|route| route.rank.is_some_and(|rank| rank < 3)) {
        let is_within = route.path.contains("{connection}") || route.path == "/approvals/{id}";
        let reply = scene.ask(&scene.outsider, route, "").await;
        let mut seen = reply.html.clone();
        if route.method == Method::GET && is_within && reply.status != 404 {
            // A redirect or an empty form tells nothing.
            let is_harmless = reply.status == 303 || route.has("absent");
            faults.extend(
                (!is_harmless).then(|| format!("{route} opens for an outsider: {}", reply.status)),
            );
        } else if route.method == Method::GET && !is_within {
            seen += &scene.ask(&scene.outsider, route, "?q=xss").await.html;
            seen += &scene.exports_on(&scene.outsider, &reply).await;
            let traces = [&customer, "&lt;xss", "<xss", "/c/main", "/c/zone", "/c/own"];
            let found = traces.into_iter().filter(|trace| seen.contains(trace));
            faults.extend(found.map(|trace| format!("{route} shows an outsider {trace}")));
        }
    }
    faults
}

async fn pages_are_inert_and_hold_no_secret(scene: &Scene, routes: &[Route]) -> Vec<String> {
    let names =
        "q find next token code name key value product region id ids to in show by filter sort";
    let pairs = names.split(' ').map(|name| (name, MARKUP));
    let query = url::form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish();
    let (mut faults, mut echoes, admin) = (Vec::new(), 0, &scene.people[3]);
    let secrets = scene.secrets();
    for route in routes.iter().filter(|route| route.method == Method::GET) {
        let plain = scene.ask(admin, route, "").await;
        let loaded = scene.ask(admin, route, &format!("?{query}")).await;
        let seen = [&plain.html, &loaded.html, &scene.exports_on(admin, &plain).await]
            .map(String::as_str)
            .concat();
        let leaked = secrets.iter().filter(|secret| seen.contains(*secret));
        faults.extend(leaked.map(|secret| format!("{route} shows {secret}")));
        for page in [plain, loaded].iter().filter(|reply| reply.is_html()) {
            echoes += usize::from(page.html.contains("&lt;xss&gt;"));
            let policy = page.headers["content-security-policy"].to_str().unwrap();
            if page.html.contains("<xss")
                || !policy.contains("'nonce-")
                || page.headers["cache-control"] != "no-store"
            {
                faults.push(format!("{route} is not inert and private"));
            }
        }
    }
    assert!(echoes > 80, "the markup reached only {echoes} pages");
    faults
}
