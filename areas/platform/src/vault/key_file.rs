//! `master.key`: one key a line in hex, oldest first. It is read afresh each time, so that a
//! running server follows a rotation, and is only ever replaced whole.

use std::{
    fs, io,
    io::{ErrorKind, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, ensure};
use secrecy::SecretString;

use super::key::{Keyring, MasterKey};
use crate::{PrivateFile, random_token};

const KEY_FILE: &str = "master.key";

#[derive(Clone)]
pub struct Vault {
    path: PathBuf,
}

impl Vault {
    pub fn new(data_dir: &Path) -> Self {
        Self { path: data_dir.join(KEY_FILE) }
    }

    pub fn open(&self, sealed: &str, owner: &str) -> anyhow::Result<SecretString> {
        let keys = self.keys()?;
        ensure!(!keys.0.is_empty(), "{KEY_FILE} is missing from the data folder");
        keys.open(sealed, owner)
    }

    /// None if the file is missing.
    pub fn keys(&self) -> anyhow::Result<Keyring> {
        let Some(text) = self.text()? else { return Ok(Keyring::default()) };
        let keys: Option<Vec<_>> = text.split_whitespace().map(MasterKey::from_hex).collect();
        let keys = keys.filter(|keys| !keys.is_empty());
        keys.map(Keyring).with_context(|| format!("{KEY_FILE} is damaged"))
    }

    /// The caller holds the database's write lock, so no other process is doing the same.
    pub fn add_key(&self) -> anyhow::Result<MasterKey> {
        let (old, new) = (self.text()?.unwrap_or_default(), random_token());
        let write = || -> io::Result<()> {
            let mut file = PrivateFile::replacing(&self.path)?;
            for key in old.split_whitespace().chain([&*new]) {
                writeln!(file, "{key}")?;
            }
            file.put_in_place()
        };
        write().with_context(|| format!("cannot write {KEY_FILE} in the data folder"))?;
        MasterKey::from_hex(&new).context("a new key has the wrong length")
    }

    fn text(&self) -> anyhow::Result<Option<String>> {
        match fs::read_to_string(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            text => {
                text.map(Some).with_context(|| format!("cannot read {KEY_FILE} in the data folder"))
            }
        }
    }
}
