use secrecy::{ExposeSecret, SecretString};

/// A vendor's key pair. Temporary keys come with a token.
#[derive(Debug, Clone)]
pub struct Keys {
    pub id: SecretString,
    pub secret: SecretString,
    pub token: Option<SecretString>,
}

impl Keys {
    /// Vendors and gateways sometimes quote the request in an error, which we then show and store.
    pub(crate) fn remove_from(&self, text: &str) -> String {
        [self.token.as_ref(), Some(&self.secret), Some(&self.id)]
            .into_iter()
            .flatten()
            .map(ExposeSecret::expose_secret)
            .filter(|part| !part.is_empty())
            .fold(text.to_owned(), |text, part| text.replace(part, "[key]"))
    }
}
