//! What surrounds a page for someone who is not signed in.

use wording::{Notice, t};

use super::Notices;
use crate::{preferences::Preferences, prelude::*, web::Request};

#[component]
pub fn GuestFrame(notices: Vec<Notice>, children: Children) -> impl IntoView {
    view! {
        <div class="guest">
            <header class="top-bar"><DemoBanner /> <Preferences /></header>
            <main>
                <Brand />
                <Notices notices />
                {children.render()}
            </main>
        </div>
    }
}

#[component]
pub fn DemoBanner() -> impl IntoView {
    expect_context::<Request>().site.is_demo.then(|| {
        view! { <p class="demo"><strong>{t!("demo-title")}</strong> <span>{t!("demo-detail")}</span></p> }
    })
}

#[component]
pub fn Brand() -> impl IntoView {
    let icon = format!("/{}/icon.svg", expect_context::<Request>().site.assets_path);
    view! {
        <a class="brand" href=urls::HOME>
            <img src=icon alt="" width="26" height="26" />
            {t!("product")}
        </a>
    }
}
