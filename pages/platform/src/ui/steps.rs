use crate::prelude::*;

/// Where one is in a form of several pages. `current` counts from 0.
#[component]
pub fn Steps(steps: Vec<String>, current: usize) -> impl IntoView {
    let step = |(index, words)| view! { <li aria-current=(index == current).then_some("step")>{words}</li> };
    view! { <ol class="steps">{steps.into_iter().enumerate().map(step).collect_view()}</ol> }
}
