//! The names in braces that an email's template may hold.

use std::iter;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case", ascii_case_insensitive)]
pub enum Placeholder {
    Number,
    Kind,
    Month,
    Period,
    Company,
    OurName,
    AmountDue,
    DueDate,
    PoNumber,
    HowToPay,
}

enum Piece<'a> {
    Words(&'a str),
    Known(Placeholder),
    /// As it was typed. A brace without its partner is one too.
    Unknown(&'a str),
}

impl Placeholder {
    pub fn in_braces(self) -> String {
        format!("{{{self}}}")
    }
}

/// As they were typed, each once.
pub fn unknown_placeholders(text: &str) -> Vec<String> {
    let mut all = Vec::new();
    for piece in pieces(text) {
        match piece {
            Piece::Unknown(typed) if !all.iter().any(|known| known == typed) => {
                all.push(typed.to_owned())
            }
            _ => {}
        }
    }
    all
}

/// The values are never read as templates themselves.
pub(super) fn filled(text: &str, value_of: &impl Fn(Placeholder) -> String) -> String {
    let each = pieces(text).map(|piece| match piece {
        Piece::Words(words) | Piece::Unknown(words) => words.to_owned(),
        Piece::Known(placeholder) => value_of(placeholder),
    });
    each.collect()
}

/// Whether it only leads up to a placeholder that has no value. A sentence that goes on after
/// one, or has a figure in it, may be the one that says where to pay.
pub(super) fn is_empty_label(line: &str, value_of: &impl Fn(Placeholder) -> String) -> bool {
    let pieces = Vec::from_iter(pieces(line.trim_end()));
    let mut pieces = pieces.iter().filter(|piece| !matches!(piece, Piece::Words("")));
    let says_nothing = |piece: &Piece| match piece {
        Piece::Known(placeholder) => value_of(*placeholder).is_empty(),
        Piece::Words(words) | Piece::Unknown(words) => !words.contains(char::is_numeric),
    };
    matches!(pieces.clone().next_back(), Some(Piece::Known(_))) && pieces.all(says_nothing)
}

/// A Chinese keyboard types wide braces.
const OPENING: [char; 2] = ['{', '｛'];
const CLOSING: [char; 2] = ['}', '｝'];

fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    let is_brace = |c: char| OPENING.contains(&c) || CLOSING.contains(&c);
    iter::from_fn(move || {
        let first = rest.chars().next()?;
        let mut later = rest.char_indices().skip(1);
        let stop = later.find(|&(_, c)| is_brace(c) || (is_brace(first) && c == '\n'));
        let closing = stop.filter(|(_, c)| OPENING.contains(&first) && CLOSING.contains(c));
        let end = match (closing, stop.map_or(rest.len(), |(at, _)| at)) {
            (Some((at, brace)), _) => at + brace.len_utf8(),
            (None, end) if OPENING.contains(&first) => rest[..end].find(' ').unwrap_or(end),
            (None, _) if CLOSING.contains(&first) => first.len_utf8(),
            (None, end) => end,
        };
        let typed;
        (typed, rest) = rest.split_at(end);
        let name = closing.and_then(|_| typed.trim_matches(is_brace).trim().parse().ok());
        Some(if is_brace(first) {
            name.map_or(Piece::Unknown(typed), Piece::Known)
        } else {
            Piece::Words(typed)
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_is_in_braces_and_is_no_placeholder_is_named() {
        for (text, unknown) in [
            ("Dear {company}, { Number } ｛month｝", &[][..]),
            ("{amount} of {number}, {amount}", &["{amount}"]),
            ("{due date} {}", &["{due date}", "{}"]),
            ("{number is due\n{kind}", &["{number"]),
            ("number} 是 {{kind}}", &["}", "{"]),
        ] {
            assert_eq!(unknown_placeholders(text), unknown, "{text}");
        }
    }

    #[test]
    fn a_value_is_never_read_as_a_template() {
        let value_of = |placeholder| match placeholder {
            Placeholder::Company => "{number} Ltd".to_owned(),
            _ => "INV-1".to_owned(),
        };
        assert_eq!(filled("致{company}：｛number｝", &value_of), "致{number} Ltd：INV-1");
    }
}
