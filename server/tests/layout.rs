//! The rules of docs/architecture.md that the compiler cannot keep. It refuses a circle of crates, but
//! not a step in the wrong direction.
#![cfg(test)]

use std::{
    fs,
    path::{Path, PathBuf},
};

const AREAS: [&str; 11] = [
    "platform",
    "access",
    "connections",
    "workflow",
    "customers",
    "usage",
    "credit",
    "resources",
    "billing",
    "books",
    "desk",
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn inside(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() { inside(&path).into_iter().flat_map(files).collect() } else { vec![path] }
}

fn after(area: &str) -> &'static [&'static str] {
    &AREAS[AREAS.iter().position(|one| *one == area).unwrap() + 1..]
}

#[track_caller]
fn assert_never_uses(package: &str, forbidden: &[&str]) {
    let manifest = fs::read_to_string(root().join(package).join("Cargo.toml")).unwrap();
    for name in manifest.lines().filter_map(|line| line.split(['.', ' ']).next()) {
        assert!(!forbidden.contains(&name), "{package} must not depend on {name}");
    }
}

/// Whatever its line breaks are.
#[track_caller]
fn assert_never_says(package: &str, forbidden: &[&str]) {
    for file in files(root().join(package).join("src")) {
        let source = String::from_utf8_lossy(&fs::read(&file).unwrap()).replace([' ', '\n'], "");
        for words in forbidden {
            assert!(!source.contains(words), "{} must not use {words}", file.display());
        }
    }
}

#[test]
fn every_area_has_a_place_in_the_order() {
    for folder in [inside(&root().join("areas")), inside(&root().join("pages"))].concat() {
        let name = folder.file_name().unwrap().to_str().unwrap();
        assert!(AREAS.contains(&name) || folder.ends_with("pages/islands"), "{name}");
    }
}

#[test]
fn an_area_uses_only_those_before_it() {
    for area in AREAS {
        assert_never_uses(&format!("areas/{area}"), after(area));
    }
    for library in inside(&root().join("crates")).iter().filter(|one| !one.ends_with("fuzz")) {
        assert_never_uses(library.to_str().unwrap(), &AREAS);
    }
}

#[test]
fn an_area_s_pages_use_only_the_areas_before_it_and_what_spans_them_all() {
    for area in AREAS {
        let package = format!("pages/{area}");
        // Every page knows who is signed in, and on which connection.
        let later = after(if matches!(area, "platform" | "access") { "connections" } else { area });
        for later in later.iter().filter(|later| **later != "desk") {
            assert_never_uses(&package, &[later]);
            assert_never_says(&package, &[&format!("desk.{later}.")]);
        }
        for later in after(area) {
            assert_never_uses(&package, &[&format!("{later}-pages")]);
        }
    }
}

#[test]
fn no_area_knows_the_pages_or_their_words() {
    for area in AREAS {
        assert_never_uses(&format!("areas/{area}"), &["leptos", "urls", "wording"]);
    }
}

#[test]
fn only_the_areas_reach_the_database_and_the_vendors() {
    let pages = AREAS.map(|area| format!("pages/{area}"));
    for package in pages.iter().map(String::as_str).chain(["server", "urls", "wording"]) {
        assert_never_uses(package, &["cloud"]);
        assert_never_says(package, &["sql!(", "platform::db", "desk.db."]);
    }
}

#[test]
fn billing_and_the_books_know_no_vendor() {
    for package in ["areas/billing", "areas/books"] {
        assert_never_uses(package, &["cloud"]);
        assert_never_says(package, &["vendor_time", "Tencent(", "Tencent::", "Kind::Tencent"]);
    }
}

#[test]
fn resources_know_no_money() {
    assert_never_uses("areas/resources", &["customers", "usage", "credit"]);
}

/// A package without tests says so, which spares building it twice.
#[test]
fn no_test_is_left_out_of_the_build() {
    let groups = ["areas", "pages", "crates"].map(|group| inside(&root().join(group)));
    for package in
        groups.concat().into_iter().chain(["urls", "wording"].map(|one| root().join(one)))
    {
        let manifest = fs::read_to_string(package.join("Cargo.toml")).unwrap();
        if manifest.lines().any(|line| line == "test = false") {
            assert_never_says(package.to_str().unwrap(), &["#[test]", "#[tokio::test"]);
        }
    }
}
