//! Keeps a form that was opened before someone else's change from undoing it.

use std::fmt::Debug;

use model::Exchange;

use crate::fingerprint;

/// Something that a form replaces.
pub trait Marked {
    /// All that the form can change about it, and nothing that changes by itself.
    fn marked(&self) -> impl Debug;

    fn mark(&self) -> String {
        fingerprint(format!("{:?}", self.marked()))
    }
}

impl<T: Marked> Marked for Option<T> {
    fn marked(&self) -> impl Debug {
        self.as_ref().map(T::marked)
    }
}

/// A remark, or a name.
impl Marked for String {
    fn marked(&self) -> impl Debug {
        self
    }
}

impl<T: Marked> Marked for Vec<T> {
    fn marked(&self) -> impl Debug {
        Vec::from_iter(self.iter().map(T::marked))
    }
}

impl Marked for Exchange {
    fn marked(&self) -> impl Debug {
        self
    }
}
