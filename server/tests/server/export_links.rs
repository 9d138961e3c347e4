//! Reads the pages' source, so that it also finds a table which no test opens.

use std::{fs, path::Path};

fn tables_without_export(folder: &Path) -> Vec<String> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(tables_without_export(&path));
            continue;
        }
        let code = fs::read_to_string(&path).unwrap();
        let count =
            |marks: [&str; 2]| marks.map(|mark| code.matches(mark).count()).iter().sum::<usize>();
        if count(["<Table ", "<PagedTable "]) > count(["<Export ", " export="]) {
            found.push(format!(
                "{}/{}",
                folder.file_name().unwrap().display(),
                path.file_name().unwrap().display()
            ));
        }
    }
    found
}

#[test]
fn no_table_lacks_an_export() {
    let mut found = tables_without_export(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../pages"));
    // The component itself, and the two figures that a form shows before it is confirmed.
    found.retain(|file| {
        !["ui/table.rs", "allocations/before_and_after.rs"].contains(&file.as_str())
    });
    assert_eq!(found, Vec::<String>::new());
}
