use rand::RngExt;
use sha2::{Digest, Sha256};

/// Without the letters that are mistaken for digits, since people read these aloud.
const READABLE: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
pub const ID_CODE_CHARS: usize = 12;

/// 256 unguessable bits, as text that is safe in a URL.
pub fn random_token() -> String {
    hex::encode(rand::random::<[u8; 32]>())
}

pub fn readable_id(prefix: &str) -> String {
    format!("{prefix}{}", readable(ID_CODE_CHARS))
}

pub fn readable(chars: usize) -> String {
    let mut rng = rand::rng();
    (0..chars).map(|_| char::from(READABLE[rng.random_range(0..READABLE.len())])).collect()
}

/// What is stored in place of a token. A fast hash is enough for a value that cannot be guessed.
pub fn fingerprint(token: impl AsRef<[u8]>) -> String {
    hex::encode(Sha256::digest(token))
}
