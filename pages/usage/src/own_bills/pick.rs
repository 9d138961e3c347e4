//! Lists that narrow a page. What is picked goes into the address.

use platform_pages::prelude::*;

#[component]
pub fn Picks(children: Children) -> impl IntoView {
    let action = urls::path_of(&expect_context::<Request>().url).to_owned();
    view! {
        <form class="picks" action=action>
            {children.render()}
            <button class="button">{t!("own-show")}</button>
        </form>
    }
}
