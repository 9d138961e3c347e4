//! How the vendors match and check text. A filter that is left empty lets everything through.

/// Whether any of the texts contains the keyword, in either case.
pub fn mentions(keyword: &str, texts: &[&str]) -> bool {
    let keyword = keyword.to_lowercase();
    texts.iter().any(|text| text.to_lowercase().contains(&keyword))
}

pub fn admits(wanted: &str, actual: &str) -> bool {
    wanted.is_empty() || wanted == actual
}

pub fn admits_any(wanted: &[impl AsRef<str>], actual: &str) -> bool {
    wanted.is_empty() || wanted.iter().any(|one| one.as_ref() == actual)
}

/// The letters that both vendors allow in names are English or Chinese.
pub fn is_letter_or_digit(character: char) -> bool {
    character.is_ascii_alphanumeric() || ('\u{4e00}'..='\u{9fff}').contains(&character)
}
