//! Puts the files that the binary embeds into `OUT_DIR`, and names them with a hash of them all.

mod islands;

use std::{
    env, fs,
    hash::{DefaultHasher, Hash, Hasher},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

const ASSETS: [&str; 4] = ["desk.css", "icon.svg", "islands.js", "islands_bg.wasm"];

fn main() -> Result<()> {
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("..");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=../style");
    println!("cargo::rerun-if-changed=../public");
    fs::write(out.join("desk.css"), join_styles(&root.join("style"))?)?;
    fs::copy(root.join("public/icon.svg"), out.join("icon.svg"))?;
    islands::build(&root, &out)?;

    let mut hasher = DefaultHasher::new();
    for name in ASSETS {
        fs::read(out.join(name)).with_context(|| format!("cannot read {name}"))?.hash(&mut hasher);
    }
    println!("cargo::rustc-env=ASSETS_HASH={:016x}", hasher.finish());
    Ok(())
}

/// In the order of their names.
fn join_styles(folder: &Path) -> Result<String> {
    let mut files =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "css"));
    files.sort();
    files.iter().map(|file| Ok(fs::read_to_string(file)?)).collect()
}
