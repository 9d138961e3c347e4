//! Encrypts secrets at rest under the master key in the data folder.
//!
//! A sealed value is `KEY_ID:NONCE:CIPHERTEXT` in hex, by XChaCha20-Poly1305. What it belongs to
//! is the associated data, so a value copied to another row does not open.

mod key;
mod key_file;
mod seal;
mod stored;

pub use key::MasterKey;
pub use key_file::Vault;
pub use stored::{Place, Secret};
