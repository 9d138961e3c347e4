//! Builds `islands` for the browser with a second cargo, so that `cargo run` and `cargo install`
//! need no other tool.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";
const SOURCES: [&str; 3] = ["pages/islands", "Cargo.toml", "Cargo.lock"];

/// Leaves `islands.js` and `islands_bg.wasm` in `out`. They are empty if islands are left out.
pub fn build(root: &Path, out: &Path) -> Result<()> {
    println!("cargo::rerun-if-env-changed=DESK_SKIP_ISLANDS");
    println!("cargo::rerun-if-env-changed=DESK_WASM_RUSTC");
    for source in SOURCES {
        println!("cargo::rerun-if-changed=../{source}");
    }
    if env::var_os("DESK_SKIP_ISLANDS").is_some_and(|value| !value.is_empty()) {
        return leave_out(out);
    }
    let Some(rustc) = find_compiler() else {
        println!(
            "cargo::warning=No compiler for {TARGET}: pages will work, but without dialogs or live \
             search. Run scripts/wasm-toolchain, then build again."
        );
        // A path that does not exist makes cargo look for the compiler again at the next build.
        println!("cargo::rerun-if-changed=no-wasm-compiler");
        return leave_out(out);
    };
    let module = compile(root, &target_dir(out)?, &rustc)?;
    Bindgen::new()
        .input_path(module)
        .out_name("islands")
        .web(true)?
        .typescript(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(out)?;
    ensure!(!out.join("snippets").exists(), "a dependency brought JavaScript that is not served");
    Ok(())
}

fn leave_out(out: &Path) -> Result<()> {
    fs::write(out.join("islands.js"), "")?;
    Ok(fs::write(out.join("islands_bg.wasm"), "")?)
}

fn find_compiler() -> Option<PathBuf> {
    let path_in = |variable| env::var_os(variable).map(PathBuf::from);
    let cache = path_in("XDG_CACHE_HOME").or_else(|| Some(path_in("HOME")?.join(".cache")));
    let from_script = cache.map(|cache| cache.join("reseller-desk/wasm-rustc/rustc"));
    path_in("DESK_WASM_RUSTC").or_else(|| {
        [path_in("RUSTC"), from_script].into_iter().flatten().find(|rustc| has_target(rustc))
    })
}

fn has_target(rustc: &Path) -> bool {
    let asked = Command::new(rustc).args(["--print", "target-libdir", "--target", TARGET]).output();
    asked.is_ok_and(|answer| Path::new(String::from_utf8_lossy(&answer.stdout).trim()).is_dir())
}

/// Beside the outer build's profiles, which it keeps locked, so that they all share it.
fn target_dir(out: &Path) -> Result<PathBuf> {
    let profile = out.ancestors().find(|folder| folder.ends_with("build")).and_then(Path::parent);
    Ok(profile.context("OUT_DIR is not in a build folder")?.with_file_name("islands"))
}

fn compile(root: &Path, target_dir: &Path, rustc: &Path) -> Result<PathBuf> {
    let status = Command::new(env::var("CARGO")?)
        .current_dir(root)
        .args(["rustc", "--locked", "--package", "islands", "--lib", "--crate-type", "cdylib"])
        .args(["--features", "hydrate", "--profile", "wasm", "--target", TARGET])
        .env("CARGO_TARGET_DIR", target_dir)
        .env("CARGO_BUILD_BUILD_DIR", target_dir)
        // The server's flags may be for its own processor or linker.
        .env("CARGO_ENCODED_RUSTFLAGS", "")
        .env("RUSTC", rustc)
        .env_remove("RUSTC_WRAPPER")
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()
        .context("cannot run cargo")?;
    ensure!(status.success(), "the browser build failed");
    Ok(target_dir.join(TARGET).join("wasm/islands.wasm"))
}
