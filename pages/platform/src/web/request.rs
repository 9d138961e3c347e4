use std::{collections::HashMap, net::IpAddr, str::FromStr, sync::Arc};

use axum::{
    extract::{FromRequestParts, Path},
    http::{HeaderMap, HeaderName, StatusCode, header, request::Parts},
};
use cookie::Cookie;
use desk::Desk;
use identity::Provider;
use islands::BACKGROUND_HEADER;
use tower_sessions::Session;
use wording::{Language, invoices::Printer};

use super::{lag::FIRST_TRY, posted::Posted};
use crate::{
    preferences::{LANGUAGE_COOKIE, THEME_COOKIE, Theme},
    prelude::provide_context,
    ui::StoredValues,
};

/// What every page needs from the server.
#[derive(Clone)]
pub struct Site {
    pub desk: Desk,
    /// The folder that the static files are served from, without slashes at its ends.
    pub assets_path: &'static str,
    pub has_islands: bool,
    pub is_demo: bool,
    pub is_https: bool,
    /// With no slash at its end.
    pub public_origin: Option<String>,
    pub provider: Option<Arc<Provider>>,
    pub printer: Printer,
}

/// Where a request came from, as the server has worked it out.
#[derive(Debug, Clone, Copy)]
pub struct ClientAddress(pub IpAddr);

/// On a request that came through a proxy with TLS, where no public address says so.
#[derive(Debug, Clone, Copy)]
pub struct OverHttps;

/// A request from anyone, signed in or not.
#[derive(Clone)]
pub struct Request {
    pub site: Site,
    pub language: Language,
    pub address: Option<IpAddr>,
    pub theme: Theme,
    /// For links that leave the site. Without a public address, it is the browser's word.
    pub origin: String,
    /// The path and query.
    pub url: String,
    pub(super) path_parameters: Arc<HashMap<String, String>>,
    /// Taken out of `url`, so that no link or form passes it on.
    pub(super) first_try: Option<jiff::Timestamp>,
    pub(super) is_background: bool,
    pub(super) wants_json: bool,
    pub(super) user_agent: String,
    pub(super) session: Session,
    /// The id in the cookie, which the session may since have left behind.
    pub(super) presented_session: String,
    pub(super) posted: Arc<Posted>,
}

impl FromRequestParts<Site> for Request {
    type Rejection = (StatusCode, &'static str);

    async fn from_request_parts(parts: &mut Parts, site: &Site) -> Result<Self, Self::Rejection> {
        let session = Session::from_request_parts(parts, site).await?;
        let path_parameters = Path::from_request_parts(parts, site).await;
        let headers = &parts.headers;
        let url = parts.uri.path_and_query().map_or(urls::HOME, |url| url.as_str());
        let first_try = urls::query_of(url).into_iter().find(|(name, _)| name == FIRST_TRY);
        let scheme = if parts.extensions.get::<OverHttps>().is_some() { "https" } else { "http" };
        Ok(Self {
            site: site.clone(),
            language: language_of(headers),
            address: parts.extensions.get().map(|&ClientAddress(address)| address),
            theme: cookie(headers, THEME_COOKIE).unwrap_or_default(),
            url: if first_try.is_some() { urls::with(url, FIRST_TRY, "") } else { url.to_owned() },
            first_try: first_try.and_then(|(_, time)| time.parse().ok()),
            path_parameters: Arc::new(path_parameters.map(|Path(all)| all).unwrap_or_default()),
            is_background: headers.contains_key(BACKGROUND_HEADER),
            wants_json: text_of(headers, header::ACCEPT) == "application/json",
            origin: site
                .public_origin
                .clone()
                .unwrap_or_else(|| format!("{scheme}://{}", text_of(headers, header::HOST))),
            user_agent: text_of(headers, header::USER_AGENT).to_owned(),
            presented_session: session.id().map(|id| id.to_string()).unwrap_or_default(),
            posted: Arc::default(),
            session,
        })
    }
}

pub(super) fn language_of(headers: &HeaderMap) -> Language {
    cookie(headers, LANGUAGE_COOKIE)
        .or_else(|| Language::preferred(text_of(headers, header::ACCEPT_LANGUAGE)))
        .unwrap_or_default()
}

fn text_of(headers: &HeaderMap, name: HeaderName) -> &str {
    headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
}

fn cookie<T: FromStr>(headers: &HeaderMap, name: &str) -> Option<T> {
    let mut all = Cookie::split_parse(text_of(headers, header::COOKIE)).flatten();
    all.find(|cookie| cookie.name() == name)?.value().parse().ok()
}

impl Request {
    /// Lets components find this request.
    pub(super) fn provide(&self) {
        provide_context(self.clone());
        provide_context(StoredValues::default());
    }

    /// `None` if the query parameter is missing or makes no sense, so that an old link still opens.
    pub fn query<T: FromStr>(&self, name: &str) -> Option<T> {
        urls::query_of(&self.url).into_iter().find(|(key, _)| key == name)?.1.parse().ok()
    }

    /// Every value of a parameter that repeats, also as `name[…]`.
    pub fn query_all(&self, name: &str) -> Vec<String> {
        let pairs = urls::query_of(&self.url).into_iter();
        pairs
            .filter(|(key, _)| key.split('[').next() == Some(name))
            .map(|(_, value)| value)
            .collect()
    }

    /// Blank if the parameter is missing.
    pub fn query_text(&self, name: &str) -> String {
        self.query(name).unwrap_or_default()
    }

    /// This page, from its first row, with one query parameter changed.
    pub fn url_with(&self, name: &str, value: &str) -> String {
        urls::with(&urls::with(&self.url, "page", ""), name, value)
    }
}
