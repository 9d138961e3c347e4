use leptos::{ev, prelude::*, task::spawn_local};

use super::browser::{
    copy_region, fetch_page, focus_within, go_to, post, replace_region, take_form, take_link,
};

/// Makes the links and forms inside it change only the element with the id `region`.
#[island]
pub fn InPlace(region: String, no_answer: String, children: Children) -> impl IntoView {
    let region = StoredValue::new(region);
    let is_unanswered = RwSignal::new(false);

    let show = move |url: String| async move {
        let Some(page) = fetch_page(&url).await else { return is_unanswered.set(true) };
        let Some(region) = replace_region(&page, &region.get_value()) else { return go_to(&url) };
        copy_region(&page, "notices");
        is_unanswered.set(false);
        focus_within(&region);
    };
    let follow = move |event: ev::MouseEvent| {
        if let Some(url) = take_link(&event, "a") {
            spawn_local(show(url));
        }
    };
    let submit = move |event: ev::SubmitEvent| {
        let Some(form) = take_form(&event) else { return };
        spawn_local(async move {
            match post(form).await {
                Some(url) => show(url).await,
                None => is_unanswered.set(true),
            }
        });
    };

    view! {
        <div on:click=follow on:submit=submit>
            {children()}
            <p class="no-answer" role="alert" hidden=move || !is_unanswered.get()>{no_answer}</p>
        </div>
    }
}
