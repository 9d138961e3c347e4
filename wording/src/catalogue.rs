use std::{borrow::Cow, collections::HashMap, fmt::Display};

use fluent_templates::{LanguageIdentifier, Loader, fluent_bundle::FluentValue, langid};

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

tokio::task_local! {
    static SPOKEN: Language;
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

    /// English outside [`Self::speaking`] and [`Self::over`].
    pub fn current() -> Self {
        SPOKEN.try_get().unwrap_or_default()
    }

    /// Runs `write` with `t!` in this language, whoever's request it is.
    pub fn speaking<T>(self, write: impl FnOnce() -> T) -> T {
        SPOKEN.sync_scope(self, write)
    }

    /// The same for all that `answer` does, but not for a task that it spawns.
    pub fn over<F: Future>(self, answer: F) -> impl Future<Output = F::Output> {
        SPOKEN.scope(self, answer)
    }

    fn id(self) -> LanguageIdentifier {
        match self {
            Self::English => langid!("en"),
            Self::Chinese => langid!("zh-CN"),
        }
    }
}

/// `t!("updated", ago = …)`, in the visitor's language, or in English outside a page.
#[macro_export]
macro_rules! t {
    ($key:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::lookup($key, vec![$((stringify!($name), $value.into())),*])
    };
}

pub fn lookup(key: &str, arguments: Vec<(&'static str, FluentValue<'_>)>) -> String {
    let language = Language::current();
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

pub fn key_of(group: &str, variant: impl Display) -> String {
    format!("{group}-{variant}").replace('_', "-")
}
