//! What most pages need. It is Leptos's prelude and the common parts of the kit, with a `view!` and
//! `Children` that turn into HTML at once.
//!
//! No page is hydrated, but Leptos's own `AnyView` would compile each view's code for the browser and
//! for streaming too. That was most of the build's time, and of the binary.

use leptos::tachys::html::InertElement;
pub use leptos::{prelude::*, server_fn::ServerFn};
pub use platform::{Error, Result};
pub use wording::{Notice, Tone, named, t};

pub use crate::{
    ui::{
        Badge, Choice, Choices, Column, Confirm, Empty, Export, Fact, Form, FormActions, FormCard,
        Glyph, Icon, Link, Notices, PageHeader, PagedTable, Panel, Select, Stat, Table, TextField,
    },
    view,
    web::{Draft, Next, Page, Request, Sheet, Submitted, Visit, action, page, submit},
};

#[macro_export]
macro_rules! view {
    ($($markup:tt)*) => {
        $crate::prelude::rendered(::leptos::view! { $($markup)* })
    };
}

pub fn rendered(view: impl RenderHtml) -> AnyView {
    markup(view.to_html())
}

fn markup(html: String) -> AnyView {
    InertElement::new(html).into_any()
}

pub struct Children(Box<dyn FnOnce() -> AnyView + Send>);

impl Children {
    pub fn render(self) -> AnyView {
        self.0()
    }
}

impl<F: FnOnce() -> V + Send + 'static, V: RenderHtml> ToChildren<F> for Children {
    fn to_children(children: F) -> Self {
        Self(Box::new(|| rendered(children())))
    }
}

/// Leptos passes a lone text this way.
impl<V: RenderHtml + 'static> ToChildren<ChildrenOptContainer<V>> for Children {
    fn to_children(ChildrenOptContainer(text): ChildrenOptContainer<V>) -> Self {
        Self(Box::new(|| rendered(text)))
    }
}
