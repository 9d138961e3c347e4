use std::{
    io,
    io::{IsTerminal, Read},
};

use anyhow::{Context, Result, ensure};

const MAX_BYTES: u64 = 16 * 1024;

/// The lines of a secret on stdin, without their line endings. There is always at least one.
pub fn secret_lines(what: &str, most: usize) -> Result<Vec<String>> {
    if io::stdin().is_terminal() {
        eprintln!("Type {what}, then Enter and Ctrl-D. It will be visible.");
    }
    let mut text = String::new();
    io::stdin()
        .take(MAX_BYTES)
        .read_to_string(&mut text)
        .with_context(|| format!("cannot read {what} from stdin as UTF-8"))?;
    // Windows editors and PowerShell put a byte order mark first.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
    let lines: Vec<String> = text.lines().map(str::to_owned).collect();
    ensure!(!lines.is_empty(), "expected {what} on stdin, and it was empty");
    ensure!(lines.len() <= most, "expected {what} on stdin, and it had {} lines", lines.len());
    Ok(lines)
}
