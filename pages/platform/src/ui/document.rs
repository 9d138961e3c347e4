use leptos::{config::LeptosOptions, hydration::HydrationScripts};
use wording::t;

use crate::{prelude::*, web::Request};

#[component]
pub fn Document(title: String, children: Children) -> impl IntoView {
    let Request { site, language, theme, .. } = expect_context();
    let assets = site.assets_path;
    let scripts = site.has_islands.then(|| {
        let options = LeptosOptions::builder().output_name("islands").site_pkg_dir(assets).build();
        view! { <HydrationScripts options islands=true /> }
    });
    // As a child it would be followed by a hydration marker, which a title shows as text.
    let title = html_escape::encode_text(&format!("{title} · {}", t!("product"))).into_owned();
    view! {
        <!DOCTYPE html>
        <html lang=language.to_string() data-theme=theme.to_string()>
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <title inner_html=title />
                <link rel="icon" href=format!("/{assets}/icon.svg") />
                <link rel="stylesheet" href=format!("/{assets}/desk.css") />
                {scripts}
            </head>
            <body>{children.render()}</body>
        </html>
    }
}
