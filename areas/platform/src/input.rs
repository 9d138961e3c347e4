//! Checks on what people type.

use jiff::civil::Date;
use model::{Amount, Cash, Currency, Problem, read_typed_amount};

use crate::{Error, FieldProblem};

const MAX_NAME_CHARS: usize = 64;
const MAX_EMAIL_CHARS: usize = 254;

/// Collects every field's problem, so that a form is corrected in one go.
#[derive(Default)]
pub struct Checks(Vec<FieldProblem>);

impl Checks {
    pub fn field<T>(&mut self, field: &'static str, checked: Result<T, Problem>) -> Option<T> {
        checked.map_err(|problem| self.0.push(FieldProblem { field, problem })).ok()
    }

    pub fn into_error(self) -> Error {
        Error::Invalid(self.0)
    }
}

/// One trimmed line of text, which may be empty.
pub fn line(typed: &str, limit: usize) -> Result<String, Problem> {
    // Text pasted from a spreadsheet or an email brings tabs and line breaks along.
    let text = typed.trim().replace("\r\n", " ").replace(['\t', '\n', '\r'], " ");
    if text.chars().count() > limit {
        Err(Problem::TooLong { limit })
    } else if text.contains(is_invisible_control) {
        Err(Problem::ControlCharacters)
    } else {
        Ok(text)
    }
}

pub fn required_line(typed: &str, limit: usize) -> Result<String, Problem> {
    Some(line(typed, limit)?).filter(|text| !text.is_empty()).ok_or(Problem::Required)
}

/// Text of one or more lines.
pub fn paragraphs(typed: &str, limit: usize) -> Result<String, Problem> {
    let lines: Result<Vec<String>, Problem> =
        typed.trim().lines().map(|one| line(one, limit)).collect();
    match lines?.join("\n") {
        text if text.is_empty() => Err(Problem::Required),
        text if text.chars().count() > limit => Err(Problem::TooLong { limit }),
        text => Ok(text),
    }
}

pub fn optional_paragraphs(typed: &str, limit: usize) -> Result<String, Problem> {
    unless_blank(typed, |text| paragraphs(text, limit)).map(Option::unwrap_or_default)
}

/// One bare address, with a dot in its domain.
pub fn email(typed: &str) -> Result<String, Problem> {
    let email = required_line(typed, MAX_EMAIL_CHARS)?;
    let has_dot = email.rsplit_once('@').is_some_and(|(_, domain)| domain.contains('.'));
    (has_dot && courier::is_address(&email)).then_some(email).ok_or(Problem::NotAnEmail)
}

/// With the digits of a Chinese keyboard turned into plain ones.
pub fn narrow_digits(typed: &str) -> impl Iterator<Item = char> {
    typed.chars().map(|c| {
        ('０'..='９').position(|wide| wide == c).map_or(c, |digit| char::from(b'0' + digit as u8))
    })
}

/// An amount that bounds something, so it may be zero but not negative.
pub fn limit(typed: &str) -> Result<Amount, Problem> {
    match read_typed_amount(typed) {
        Err(Problem::AmountZero) => Ok(Amount::ZERO),
        Ok(amount) if amount.is_negative() => Err(Problem::LimitNegative),
        read => read,
    }
}

pub fn positive_cash(typed: &str, currency: Currency) -> Result<Cash, Problem> {
    let cash = Cash::read_typed(typed, currency)?;
    cash.is_positive().then_some(cash).ok_or(Problem::NotAboveZero)
}

/// A whole number from 1 to `limit`.
pub fn count(typed: &str, limit: u16) -> Result<u16, Problem> {
    let count = typed.trim().parse().ok().filter(|count| (1..=limit).contains(count));
    count.ok_or(Problem::NotInRange { limit: limit.into() })
}

/// From zero up, with or without commas between its thousands.
pub fn whole_number(typed: &str) -> Result<i64, Problem> {
    let typed: String = narrow_digits(typed.trim()).collect();
    let groups: Vec<&str> = typed.split([',', '，']).collect();
    let is_plain = groups.iter().skip(1).all(|group| group.len() == 3)
        && groups
            .iter()
            .all(|group| !group.is_empty() && group.bytes().all(|b| b.is_ascii_digit()));
    groups.concat().parse().ok().filter(|_| is_plain).ok_or(Problem::NotAWholeNumber)
}

pub fn day(typed: &str) -> Result<Date, Problem> {
    typed.trim().parse().map_err(|_| Problem::NotADay)
}

/// An ISO 4217 code of money that can be paid.
pub fn currency(typed: &str) -> Result<Currency, Problem> {
    typed.trim().parse().ok().filter(|code: &Currency| code.is_known()).ok_or(Problem::NotACurrency)
}

pub fn choice<T: std::str::FromStr>(typed: &str) -> Result<T, Problem> {
    typed.parse().map_err(|_| Problem::NotAChoice)
}

pub fn unless_blank<T>(
    typed: &str,
    read: impl FnOnce(&str) -> Result<T, Problem>,
) -> Result<Option<T>, Problem> {
    (!typed.trim().is_empty()).then(|| read(typed)).transpose()
}

/// The name of a user or a connection, which also appears in URLs and on command lines.
pub fn name(typed: &str) -> Result<String, Problem> {
    let name = required_line(typed, MAX_NAME_CHARS)?;
    let is_plain = name.starts_with(char::is_alphanumeric)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_' | '.' | '@' | '+'));
    is_plain.then_some(name).ok_or(Problem::NameCharacters)
}

/// The form in which names and addresses are compared. It is made here because SQLite folds the
/// case of ASCII letters only. Searches are more lenient, through `search::folded`.
pub fn fold(text: &str) -> String {
    text.trim().to_lowercase()
}

/// For text that is not typed and so cannot be corrected, such as a file's name.
pub fn visible(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|&c| !is_invisible_control(c))
}

/// Includes the marks that reverse the direction of text, which can disguise an amount.
fn is_invisible_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// As both vendors mean it in a name: English or Chinese.
pub fn is_letter_or_digit(c: char) -> bool {
    c.is_ascii_alphanumeric() || ('\u{4e00}'..='\u{9fff}').contains(&c)
}
