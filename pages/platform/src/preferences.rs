//! Language and theme. They are cookies, so that they also hold on the sign-in page.

use axum::http::{HeaderValue, header::SET_COOKIE};
use cookie::{Cookie, SameSite, time::Duration};
use strum::IntoEnumIterator;
use wording::{Language, named, t};

use crate::{
    prelude::*,
    ui::{Form, Glyph, Icon},
    web::{Draft, Next, Request, Submitted, action, submit_as_guest},
};

pub const LANGUAGE_COOKIE: &str = "desk_language";
pub const THEME_COOKIE: &str = "desk_theme";

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

#[component]
pub fn Preferences() -> impl IntoView {
    let request = expect_context::<Request>();
    let languages = Language::iter().map(|language| {
        view! {
            <button name=SetPreference::LANGUAGE value=language.to_string() lang=language.to_string()
                aria-pressed=(language == request.language).to_string()>
                {named("language", language)}
            </button>
        }
    });
    let themes = Theme::iter().map(|theme| {
        let glyph = match theme {
            Theme::System => Glyph::Screen,
            Theme::Light => Glyph::Sun,
            Theme::Dark => Glyph::Moon,
        };
        view! {
            <button name=SetPreference::THEME value=theme.to_string() title=named("theme", theme)
                aria-label=named("theme", theme) aria-pressed=(theme == request.theme).to_string()>
                <Icon glyph />
            </button>
        }
    });
    let (languages, themes) = (languages.collect_view(), themes.collect_view());
    view! {
        <div id="preferences">
            <Form action=SetPreference::PATH hidden=vec![("back", request.url)]>
                <div class="segments" role="group" aria-label=t!("preferences-language")>{languages}</div>
                <div class="segments" role="group" aria-label=t!("preferences-theme")>{themes}</div>
            </Form>
        </div>
    }
}

#[action]
async fn set_preference(
    back: String,
    #[optional] language: String,
    #[optional] theme: String,
) -> Submitted {
    let chosen = [
        language.parse().ok().map(|language: Language| (LANGUAGE_COOKIE, language.to_string())),
        theme.parse().ok().map(|theme: Theme| (THEME_COOKIE, theme.to_string())),
    ];
    for choice in chosen.into_iter().flatten() {
        let cookie = Cookie::build(choice)
            .path("/")
            .http_only(true)
            .secure(expect_context::<Request>().site.is_https)
            .same_site(SameSite::Lax)
            .max_age(Duration::days(400));
        expect_context::<Request>()
            .reply_with(SET_COOKIE, HeaderValue::from_str(&cookie.to_string())?);
    }
    submit_as_guest(Draft::posted(&back), |_| async { Ok(Next::to(&back)) }).await
}
