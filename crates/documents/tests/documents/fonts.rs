use documents::{Error, Fonts, render};

use crate::{
    reader::{Pdf, system_fonts},
    samples::{chinese, english},
};

#[test]
fn characters_that_no_font_has_are_named() {
    let fonts = Fonts::built_in();
    assert!(!fonts.draw("账"));
    let mut document = english();
    document.recipient.name = "青竹 Ltd".to_owned();
    document.footer = "青竹".to_owned();
    assert!(
        matches!(render(&document, &fonts), Err(Error::NoFontFor(missing)) if missing == "青竹")
    );
    assert!(
        matches!(render(&chinese(), &fonts), Err(Error::NoFontFor(missing)) if missing.chars().count() == 8)
    );
}

#[test]
fn an_english_invoice_may_have_a_chinese_name() {
    let mut document = english();
    document.recipient.name = "Bamboo 青竹网络 Бамбук".to_owned();
    assert!(Pdf::with(&document, system_fonts()).text().contains("Bamboo 青竹网络 Бамбук"));
}

#[test]
fn only_the_glyphs_in_use_are_embedded() {
    let size = render(&chinese(), system_fonts()).unwrap().len();
    assert!(size < 100_000, "{size} bytes");
}

#[test]
fn the_named_font_comes_before_the_systems() {
    let mut system = fontdb::Database::new();
    system.load_system_fonts();
    let face = system.faces().find(|face| face.post_script_name == "WenQuanYiMicroHei");
    let id = face.expect("this test needs fonts-wqy-microhei").id;
    let mut bytes = system.with_face_data(id, |data, _| data.to_vec()).unwrap();

    // Renamed, the copy can be told from the installed font.
    let utf16 = |name: &str| name.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    for (old, new) in
        [(utf16("WenQuanYi"), utf16("OwnChoice")), (b"WenQuanYi".to_vec(), b"OwnChoice".to_vec())]
    {
        let places: Vec<_> = (0..bytes.len())
            .filter(|&at| bytes[at] == old[0] && bytes[at..].starts_with(&old))
            .collect();
        places.into_iter().for_each(|at| bytes[at..at + new.len()].copy_from_slice(&new));
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();

    let pdf = Pdf::with(&chinese(), &Fonts::find(Some(file.path())).unwrap());
    let embedded = pdf.run("pdffonts", &[]);
    assert!(
        embedded.contains("OwnChoiceMicroHei") && !embedded.contains("WenQuanYi"),
        "{embedded}"
    );
    assert_eq!(pdf.text().matches("飞燕草云计算有限公司").count(), 1);
}

#[test]
fn a_named_file_that_is_no_font_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("text.ttf"), "not a font").unwrap();
    std::fs::write(folder.path().join("empty.ttf"), "").unwrap();
    std::fs::write(folder.path().join("cut.ttf"), &notosans::REGULAR_TTF[..20_000]).unwrap();
    for name in ["text.ttf", "empty.ttf", "cut.ttf", "absent.ttf", "."] {
        let path = folder.path().join(name);
        assert!(
            matches!(Fonts::find(Some(&path)), Err(Error::UnusableFont(named)) if named == path),
            "{name}"
        );
    }
}
