//! The file that an export writes, which appears whole or not at all.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

/// Follows links, and refuses what a rename must not replace, such as a device.
pub fn regular_file(path: &Path) -> Result<PathBuf> {
    let Ok(found) = fs::metadata(path) else { return Ok(std::path::absolute(path)?) };
    ensure!(found.is_file(), "it is not a regular file");
    Ok(path.canonicalize()?)
}

pub fn marked_incomplete(path: &Path) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push("-incomplete");
    if let Some(extension) = path.extension() {
        name.extend([".".as_ref(), extension]);
    }
    path.with_file_name(name)
}

/// Deleted when dropped, unless it has been renamed.
pub fn draft_beside(target: &Path) -> Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".export-");
    // As writing the file directly would leave them: its own, or else what the umask allows.
    #[cfg(unix)]
    builder.permissions(fs::metadata(target).map_or_else(
        |_| std::os::unix::fs::PermissionsExt::from_mode(0o666),
        |existing| existing.permissions(),
    ));
    let folder = target.parent().filter(|folder| folder.is_dir());
    Ok(builder.tempfile_in(folder.context("its folder does not exist")?)?)
}
