//! With libFuzzer it looks for findings. Without, it replays the files that it is given.
#![cfg_attr(feature = "libfuzzer", no_main)]

use std::{env, sync::LazyLock};

static CHECK: LazyLock<fuzz::Check> = LazyLock::new(|| {
    let name = env::var("DESK_FUZZ_TARGET").unwrap_or_default();
    let found = fuzz::TARGETS.into_iter().find(|(known, _)| *known == name);
    found.expect("DESK_FUZZ_TARGET should be table, workbook, amount or reply").1
});

#[cfg(feature = "libfuzzer")]
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    CHECK(input);
});

#[cfg(feature = "libfuzzer")]
libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], size: usize, max_size: usize, seed: u32| {
    match fuzz::with_an_extreme(&buffer[..size], seed as usize / 2) {
        Some(changed) if seed.is_multiple_of(2) && changed.len() <= max_size => {
            buffer[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(buffer, size, max_size),
    }
});

#[cfg(not(feature = "libfuzzer"))]
fn main() -> std::io::Result<()> {
    for path in env::args().skip(1) {
        let is_accepted = CHECK(&std::fs::read(&path)?);
        println!("{path}: {}", if is_accepted { "accepted" } else { "refused" });
    }
    Ok(())
}
