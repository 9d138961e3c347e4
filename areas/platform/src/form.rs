//! What a person typed into a form, for showing it again.

pub use macros::Form;
use secrecy::{ExposeSecret, SecretString};

pub trait Form {
    /// Those that a person can see.
    fn fields(&self) -> Vec<Field>;

    /// Each field's name and text, but for the secret ones.
    fn values(&self) -> Vec<(&'static str, String)> {
        let open = |Field { name, kept }| match kept {
            Kept::AsTyped(text) => Some((name, text)),
            Kept::Encrypted(_) | Kept::Never => None,
        };
        self.fields().into_iter().filter_map(open).collect()
    }
}

#[derive(Clone)]
pub struct Field {
    pub name: &'static str,
    pub kept: Kept,
}

#[derive(Clone)]
pub enum Kept {
    AsTyped(String),
    /// For a secret whose blank means "as it is stored".
    Encrypted(SecretString),
    Never,
}

/// A value as its field shows it.
pub trait Typed {
    fn typed(&self) -> String;
}

impl Typed for String {
    fn typed(&self) -> String {
        self.clone()
    }
}

impl Typed for bool {
    fn typed(&self) -> String {
        self.to_string()
    }
}

/// Not [`Typed`], so that no form keeps one in the clear by oversight.
pub trait Secret {
    fn secret(&self) -> SecretString;
}

impl Secret for String {
    fn secret(&self) -> SecretString {
        self.as_str().into()
    }
}

impl Secret for SecretString {
    fn secret(&self) -> SecretString {
        self.expose_secret().into()
    }
}

impl Field {
    #[expect(clippy::self_named_constructors, reason = "each is named after its attribute")]
    pub fn field(name: &'static str, value: &impl Typed) -> Self {
        Self { name, kept: Kept::AsTyped(value.typed()) }
    }

    pub fn held(name: &'static str, value: &impl Secret) -> Self {
        Self { name, kept: Kept::Encrypted(value.secret()) }
    }

    pub fn secret(name: &'static str, _: &impl Secret) -> Self {
        Self { name, kept: Kept::Never }
    }
}
