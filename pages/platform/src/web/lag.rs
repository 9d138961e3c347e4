//! Tells how old a page is when the vendor has not answered in time, and leads to another try.

use std::time::Duration;

use jiff::Timestamp;
use platform::{Glance, Lag};
use wording::{Notice, Tone, ago, t, zoned_minute};

use super::Request;
use crate::{prelude::*, ui::Notices};

/// The query parameter that says when a page was first tried.
pub(super) const FIRST_TRY: &str = "asked";
/// For so long a page tries again by itself, and keeps the answers that it has had.
const TRIES_FOR: Duration = Duration::from_mins(1);

pub(super) struct Opening {
    pub(super) glance: Glance,
    first_try: Timestamp,
    /// An earlier round of tries has run out.
    is_tired: bool,
}

impl Opening {
    /// `None` for an export, which waits for the vendor so as to be whole and new.
    pub(super) fn of(request: &Request) -> Option<Self> {
        let now = request.site.desk.now();
        let recent = request.first_try.filter(|at| (now - TRIES_FOR..=now).contains(at));
        request.query::<String>("export").is_none().then(|| Self {
            glance: Glance::new(recent),
            first_try: recent.unwrap_or(now),
            is_tired: request.first_try != recent,
        })
    }

    pub(super) fn notice(&self, request: &Request) -> Option<AnyView> {
        let Lag { recalled, has_given_up, .. } = self.glance.lag();
        let notice = match recalled {
            Some((at, failure)) => {
                let age = ago(at, request.site.desk.now());
                Notice::new(Tone::Warning, t!("lag-recalled", time = zoned_minute(at), ago = age))
                    .caused_by(&failure)
            }
            None if has_given_up => Notice::new(Tone::Warning, t!("lag-slow")),
            None => return None,
        };
        let again = urls::with(&request.url, FIRST_TRY, &self.first_try.to_string());
        let by_itself = has_given_up && !self.is_tired;
        let notice = view! {
            <div class="lag">
                <Notices notices=vec![notice] />
                <a class="button" href=again data-again=by_itself>{t!("live-again")}</a>
            </div>
        };
        Some(notice.into_any())
    }
}
