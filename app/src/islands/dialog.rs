use leptos::{ev, html, prelude::*, task::spawn_local};

use super::browser::{fetch_page, focus_within, go_to, path_of, post, take_form, take_link};

/// Shows the form of any `a[data-dialog]` over the current page, for as long as it leads back to
/// itself.
#[island]
pub fn DialogHost(no_answer: String) -> impl IntoView {
    let (dialog, content) = (NodeRef::<html::Dialog>::new(), NodeRef::<html::Div>::new());
    let shown_url = StoredValue::new(String::new());
    let is_unanswered = RwSignal::new(false);

    let show = move |url: String| async move {
        let form = fetch_page(&url).await.and_then(|page| page.get_element_by_id("form-card"));
        let (Some(form), Some(dialog), Some(content)) =
            (form, dialog.get_untracked(), content.get_untracked())
        else {
            return go_to(&url);
        };
        content.set_inner_html(&form.inner_html());
        shown_url.set_value(url);
        is_unanswered.set(false);
        let _ = dialog.show_modal();
        focus_within(&content);
    };

    Effect::new(move || {
        window_event_listener(ev::click, move |event| {
            if let Some(url) = take_link(&event, "a[data-dialog]") {
                spawn_local(show(url));
            }
        });
    });
    let submit = move |event: ev::SubmitEvent| {
        let Some(form) = take_form(&event) else { return };
        spawn_local(async move {
            match post(&form).await {
                Some(url) if path_of(&url) == path_of(&shown_url.get_value()) => show(url).await,
                Some(url) => go_to(&url),
                None => is_unanswered.set(true),
            }
        });
    };
    let click = move |event: ev::MouseEvent| {
        // The second half of a double click must not confirm a step that has only just appeared.
        if event.detail() > 1 {
            event.prevent_default();
        } else if take_link(&event, "a[data-cancel]").is_some()
            && let Some(dialog) = dialog.get_untracked()
        {
            dialog.close();
        }
    };

    view! {
        <dialog node_ref=dialog aria-labelledby="form-title" on:submit=submit on:click=click>
            <div node_ref=content class="form-card"></div>
            <p class="no-answer" role="alert" hidden=move || !is_unanswered.get()>{no_answer}</p>
        </dialog>
    }
}
