//! How the vendor checks and masks addresses and phone numbers.

const MAX_EMAIL_BYTES: usize = 254;
const HIDDEN_DIGITS: usize = 4;
const LAST_DIGITS: usize = 4;

pub fn is_email(text: &str) -> bool {
    let Some((mailbox, domain)) = text.split_once('@') else { return false };
    let is_label = |label: &str| {
        !label.is_empty() && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    };
    text.len() <= MAX_EMAIL_BYTES
        && !mailbox.is_empty()
        && mailbox.bytes().all(|byte| byte.is_ascii_graphic())
        && domain.contains('.')
        && domain.split('.').all(is_label)
}

/// Keeps the two ends of the mailbox.
pub fn masked_email(email: &str) -> String {
    let Some((mailbox, domain)) = email.split_once('@') else { return email.to_owned() };
    let mut characters = mailbox.chars().map(String::from);
    let (first, last) = (characters.next(), characters.next_back());
    format!("{}**********{}@{domain}", first.unwrap_or_default(), last.unwrap_or_default())
}

pub fn masked_phone(phone: &str) -> String {
    let digits: Vec<char> = phone.chars().filter(char::is_ascii_digit).collect();
    let end = digits.len().saturating_sub(LAST_DIGITS);
    let hidden = end.saturating_sub(HIDDEN_DIGITS)..end;
    let shown = |(index, digit)| if hidden.contains(&index) { '*' } else { digit };
    digits.into_iter().enumerate().map(shown).collect()
}
