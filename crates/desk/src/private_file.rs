//! A file that only its owner can read, and that appears whole or not at all.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

/// Dropping it leaves no trace.
pub(crate) struct PrivateFile {
    draft: NamedTempFile,
    target: PathBuf,
}

impl PrivateFile {
    /// Follows a link, and refuses what a rename must not replace, such as a device.
    pub(crate) fn replacing(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        let target = match &old {
            Some(old) if old.is_file() => path.canonicalize()?,
            Some(_) => return Err(io::Error::other("it is not a regular file")),
            None => std::path::absolute(path)?,
        };
        let draft = draft_beside(&target)?;
        // Or a command run as root would lock the service out of its own file.
        #[cfg(unix)]
        if let Some(old) = old {
            use std::os::unix::fs::{MetadataExt, fchown};
            fchown(&draft, Some(old.uid()), None)?;
        }
        Ok(Self { draft, target })
    }

    /// Where what has been written so far can be read.
    pub(crate) fn draft_path(&self) -> &Path {
        self.draft.path()
    }

    /// Once this returns, the file outlasts a power cut.
    pub(crate) fn put_in_place(self) -> io::Result<()> {
        self.draft.as_file().sync_all()?;
        self.draft.persist(&self.target)?;
        if cfg!(unix) {
            File::open(folder_of(&self.target)?)?.sync_all()?;
        }
        Ok(())
    }
}

impl Write for PrivateFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.draft.as_file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.draft.flush()
    }
}

/// Makes an empty one. It is closed before it has its name, since closing a file drops every lock
/// that this process holds on it.
pub(crate) fn create_if_missing(path: &Path) -> io::Result<()> {
    if path.exists() {
        return Ok(());
    }
    match draft_beside(path)?.into_temp_path().persist_noclobber(path) {
        Err(failed) if failed.error.kind() != io::ErrorKind::AlreadyExists => Err(failed.error),
        _ => Ok(()),
    }
}

fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".unfinished-").tempfile_in(folder_of(path)?)
}

fn folder_of(path: &Path) -> io::Result<&Path> {
    let folder = path.parent().filter(|folder| folder.is_dir());
    folder.ok_or_else(|| io::Error::other("its folder does not exist"))
}
