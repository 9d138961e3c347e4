use leptos::{ev, html, prelude::*, task::spawn_local};

use super::browser::{fetch_page, focus_within, go_to, path_of, post, take_form, take_link};

/// Shows the form of any `a[data-dialog]` over the current page, for as long as it leads back to
/// itself.
#[island]
pub fn DialogHost(working: String, no_answer: String) -> impl IntoView {
    let (dialog, content) = (NodeRef::<html::Dialog>::new(), NodeRef::<html::Div>::new());
    let shown_url = StoredValue::new(String::new());
    let (is_sending, is_unanswered) = (RwSignal::new(false), RwSignal::new(false));
    // Until the answer is in, Cancel and Back would only seem to stop what was sent.
    let set_sending = move |sending: bool| {
        is_sending.set(sending);
        content
            .get_untracked()
            .map(|content| content.toggle_attribute_with_force("inert", sending));
    };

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
        set_sending(false);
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
        set_sending(true);
        spawn_local(async move {
            match post(form).await {
                Some(url) if path_of(&url) == path_of(&shown_url.get_value()) => show(url).await,
                Some(url) => go_to(&url),
                None => {
                    set_sending(false);
                    is_unanswered.set(true);
                }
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
    // The browser's Back button can bring this page back just as it was left.
    Effect::new(move || {
        window_event_listener(ev::pageshow, move |_| {
            if is_sending.get_untracked() {
                let _ = window().location().reload();
            }
        });
    });
    let escape = move |event: ev::Event| {
        if is_sending.get_untracked() {
            event.prevent_default();
        }
    };

    view! {
        <dialog node_ref=dialog aria-labelledby="form-title" on:submit=submit on:click=click on:cancel=escape>
            <div node_ref=content class="form-card"></div>
            <p class="working" role="status" hidden=move || !is_sending.get()>{working}</p>
            <p class="no-answer" role="alert" hidden=move || !is_unanswered.get()>{no_answer}</p>
        </dialog>
    }
}
