//! A file that only its owner can read, and that appears whole or not at all.

use std::{
    fs,
    fs::File,
    io,
    io::{Seek, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use tempfile::NamedTempFile;

const UNFINISHED: &str = ".unfinished-";
/// A copy that nothing has written to for this long was left by a process that was killed.
const ABANDONED_AFTER: Duration = Duration::from_mins(10);

/// Until it is put in place it has no name, so not even a killed process leaves it behind.
pub struct PrivateFile {
    draft: File,
    target: PathBuf,
}

impl PrivateFile {
    /// Follows a link, and refuses what a rename must not replace, such as a device.
    pub fn replacing(path: &Path) -> io::Result<Self> {
        let target = match fs::metadata(path) {
            Ok(old) if old.is_file() => path.canonicalize()?,
            Ok(_) => return Err(io::Error::other("it is not a regular file")),
            Err(_) => std::path::absolute(path)?,
        };
        let folder = folder_of(&target)?;
        remove_abandoned(folder);
        Ok(Self { draft: tempfile::tempfile_in(folder)?, target })
    }

    /// What has been written so far.
    pub fn draft(&self) -> &File {
        &self.draft
    }

    /// Once this returns, the file outlasts a power cut.
    pub fn put_in_place(mut self) -> io::Result<()> {
        let mut copy = named_beside(&self.target)?;
        self.draft.rewind()?;
        io::copy(&mut self.draft, copy.as_file_mut())?;
        // Or a command run as root would lock the service out of its own file.
        #[cfg(unix)]
        if let Ok(old) = fs::metadata(&self.target) {
            use std::os::unix::fs::{MetadataExt, fchown};
            fchown(&copy, Some(old.uid()), None)?;
        }
        copy.as_file().sync_all()?;
        copy.persist(&self.target)?;
        if cfg!(unix) {
            File::open(folder_of(&self.target)?)?.sync_all()?;
        }
        Ok(())
    }
}

impl Write for PrivateFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.draft.write(bytes)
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
    match named_beside(path)?.into_temp_path().persist_noclobber(path) {
        Err(failed) if failed.error.kind() != io::ErrorKind::AlreadyExists => Err(failed.error),
        _ => Ok(()),
    }
}

/// For a file that an earlier version made, or that was copied here. One that only a chosen group
/// can read is left as it is.
#[cfg(unix)]
pub(crate) fn close_to_strangers(path: &Path) {
    use std::os::unix::fs::PermissionsExt;
    let Ok(mode) = fs::metadata(path).map(|file| file.permissions().mode()) else { return };
    if mode & 0o007 != 0
        && let Err(error) = fs::set_permissions(path, fs::Permissions::from_mode(mode & 0o700))
    {
        tracing::warn!("every user of this machine can read {}: {error}", path.display());
    }
}

/// What cannot be removed is someone else's.
pub(crate) fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if entry.file_name().to_string_lossy().starts_with(UNFINISHED)
            && age() > Some(ABANDONED_AFTER)
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn named_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(UNFINISHED).tempfile_in(folder_of(path)?)
}

fn folder_of(path: &Path) -> io::Result<&Path> {
    let folder = path.parent().filter(|folder| folder.is_dir());
    folder.ok_or_else(|| io::Error::other("its folder does not exist"))
}
