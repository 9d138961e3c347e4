//! The vendor accepts every connection and answers none.

use std::time::Duration;

use futures::future::join_all;
use reqwest::Method;
use sandbox::Fault;

use super::{routes::stated, scene::Scene};

/// A page gives up after two seconds. This is only well short of the 20 after which a call does,
/// so that a page which sits a call out fails here, and a busy machine does not.
const NEVER_SITS_OUT: Duration = Duration::from_secs(15);
const AT_ONCE: usize = 12;

#[tokio::test]
async fn every_page_opens_with_what_the_vendor_last_said_and_its_age() {
    let scene = Scene::build().await;
    let mut pages = stated();
    pages.retain(|route| route.method == Method::GET && !route.is_api());
    let (admin, mut statuses) = (&scene.people[3], Vec::new());
    for route in &pages {
        statuses.push(scene.ask(admin, route, "").await.status);
    }
    scene.app.sandbox.inject("*", usize::MAX, Fault::Hang);

    let (mut faults, mut aged) = (Vec::new(), Vec::new());
    for some in Vec::from_iter(pages.iter().zip(statuses)).chunks(AT_ONCE) {
        let open = |&(route, _): &(_, _)| {
            tokio::time::timeout(NEVER_SITS_OUT, scene.ask(admin, route, ""))
        };
        for ((route, usual), page) in some.iter().zip(join_all(some.iter().map(open)).await) {
            match page {
                Err(_) => faults.push(format!("{route} waits for the vendor")),
                // What the vendor refused before, it has left nothing to show of.
                Ok(page) if *usual == 200 && page.status != 200 => {
                    faults.push(format!("{route} answers {}", page.status))
                }
                Ok(page) if page.html.contains("shows what it said at") => aged.push(route.path),
                Ok(_) => {}
            }
        }
    }
    for live in
        ["vouchers", "vouchers/{id}", "own-bills/{month}", "projects", "tags", "customers/new"]
    {
        let path = format!("/c/{{connection}}/{live}");
        faults.extend((!aged.contains(&&*path)).then(|| format!("{path} gives no age")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
