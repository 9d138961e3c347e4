use secrecy::{ExposeSecret, SecretString};

use crate::parameters::percent_encode;

const MAX_QUOTED_CHARS: usize = 500;

/// A vendor's key pair. Temporary keys come with a token.
#[derive(Debug, Clone)]
pub struct Keys {
    pub id: SecretString,
    pub secret: SecretString,
    pub token: Option<SecretString>,
}

impl Keys {
    /// A vendor's text, cut short and without these keys. Vendors and gateways sometimes quote
    /// the request in an error, which we then show and store.
    pub(crate) fn quote(&self, text: &str) -> String {
        [self.token.as_ref(), Some(&self.secret), Some(&self.id)]
            .into_iter()
            .flatten()
            .map(ExposeSecret::expose_secret)
            .filter(|part| !part.is_empty())
            .fold(text.to_owned(), |text, part| {
                text.replace(part, "[key]").replace(&percent_encode(part), "[key]")
            })
            .chars()
            .take(MAX_QUOTED_CHARS)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_also_removed_as_a_form_spells_it() {
        let keys = Keys { id: "AKID".into(), secret: "hush".into(), token: Some("a+b/c=".into()) };
        assert_eq!(keys.quote("a+b/c= in Token=a%2Bb%2Fc%3D"), "[key] in Token=[key]");
    }
}
