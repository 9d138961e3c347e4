use desk::credit::State;
use leptos::prelude::*;

use crate::{text::named, ui::Badge, web::Tone};

#[component]
pub fn StateBadge(state: State) -> impl IntoView {
    let tone = match state {
        State::Applied => Tone::Good,
        State::Queued | State::Sending | State::Unknown => Tone::Warning,
        State::Refused | State::NotApplied => Tone::Bad,
        State::Cancelled => Tone::Neutral,
    };
    view! { <Badge tone label=named("state", state) is_busy=state.is_open() /> }
}
