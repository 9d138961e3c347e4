use std::{borrow::Cow, collections::HashMap, fmt::Display};

use fluent_templates::{LanguageIdentifier, Loader, fluent_bundle::FluentValue, langid};
use leptos::prelude::{Owner, provide_context, use_context};

fluent_templates::static_loader! {
    static CATALOGUES = {
        locales: "./locales",
        fallback_language: "en",
        // The isolating marks would be copied along with an amount or a UIN.
        customise: |bundle| bundle.set_use_isolating(false),
    };
}

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
pub enum Language {
    #[default]
    #[strum(serialize = "en")]
    English,
    #[strum(serialize = "zh-CN")]
    Chinese,
}

impl Language {
    /// The first language that we have in an `Accept-Language` header.
    pub fn preferred(header: &str) -> Option<Self> {
        header.split(',').find_map(|wish| match wish.trim().split(['-', ';']).next()? {
            "en" => Some(Self::English),
            "zh" => Some(Self::Chinese),
            _ => None,
        })
    }

    /// Runs `write` with `t!` in this language, whoever's request it is.
    pub fn speaking<T>(self, write: impl FnOnce() -> T) -> T {
        Owner::new().with(|| {
            provide_context(self);
            write()
        })
    }

    fn id(self) -> LanguageIdentifier {
        match self {
            Self::English => langid!("en"),
            Self::Chinese => langid!("zh-CN"),
        }
    }
}

/// `t!("updated", ago = …)`, in the visitor's language, or in English outside a page.
macro_rules! t {
    ($key:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::text::lookup($key, vec![$((stringify!($name), $value.into())),*])
    };
}
pub(crate) use t;

pub fn lookup(key: &str, arguments: Vec<(&'static str, FluentValue<'_>)>) -> String {
    let language = use_context::<Language>().unwrap_or_default();
    let arguments: HashMap<_, _> =
        arguments.into_iter().map(|(name, value)| (Cow::Borrowed(name), value)).collect();
    // The second way falls back to English, but first negotiates a language at each call.
    CATALOGUES
        .lookup_single_language(&language.id(), key, Some(&arguments))
        .unwrap_or_else(|_| CATALOGUES.lookup_with_args(&language.id(), key, &arguments))
}

/// The words for one variant of an enum: `named("role", Role::Admin)` is the text `role-admin`.
pub fn named(group: &str, variant: impl Display) -> String {
    lookup(&key_of(group, variant), Vec::new())
}

pub(super) fn key_of(group: &str, variant: impl Display) -> String {
    format!("{group}-{variant}").replace('_', "-")
}
