//! What the survey of forms cannot show with one server and a browser that waits.

use crate::harness::{Browser, PASSWORD, TestApp, eventually};

const ADD_QUOTA: &str = "/c/zone/projects/pr-1/quotas/add?level=p_cvm&level=sp_cvm_s5";

#[tokio::test]
async fn a_click_on_another_node_gets_the_answer_of_one_whose_browser_hung_up() {
    let app = TestApp::with_every_kind().await;
    let (other, mut admin) = (app.installation.serve(&[]).await, app.signed_in("admin").await);
    let form = admin.form_at(ADD_QUOTA, "/actions/add-quota").await.with("limit", "7");
    let mut elsewhere = Browser::new(&other.url);
    elsewhere.cookies = admin.cookies.clone();
    let storage = &app.installation.storage;
    let begun = eventually(async || {
        (storage.count("SELECT COUNT(*) FROM submissions").await > 0).then_some(())
    });
    tokio::select! { _ = form.post(&mut admin) => {}, () = begun => {} }
    form.send(&mut elsewhere).await.shows("notice good").lacks("nothing was changed");
    assert_eq!(app.calls_to("AddProjectQuota"), 1);
}

#[tokio::test]
async fn the_cookie_from_before_a_confirmation_serves_only_the_very_same_click() {
    let app = TestApp::start().await;
    let mut admin = app.signed_in("admin").await;
    let form = admin.form_at("/account/tokens/new", "/actions/create-token").await;
    let (form, before) = (form.with("name", "Reports").with("proof", PASSWORD), admin.clone());
    form.send(&mut admin).await.shows("id=\"secret\"");

    let guessed = form.clone().with("proof", "a guess");
    guessed.send(&mut before.clone()).await.shows("Your session had ended");
    form.send(&mut app.guest()).await.shows("Your session had ended");
    form.send(&mut before.clone()).await.shows("id=\"secret\"");
    admin.submit("sign-out", &[]).await;
    form.send(&mut before.clone()).await.shows("Your session had ended");
    assert_eq!(app.installation.storage.count("SELECT COUNT(*) FROM api_tokens").await, 1);
}
