//! Digits with their separators, before it is known which of those marks the decimals.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Digits {
    pub whole: String,
    pub fraction: String,
}

/// Reads `numeral` as it would be meant where `mark` precedes the decimals, if it can be.
pub fn digits(numeral: &str, mark: Mark) -> Option<Digits> {
    let (decimal, grouping) = match mark {
        Mark::Point => ('.', ','),
        Mark::Comma => (',', '.'),
    };
    let (whole, fraction) = numeral.split_once(decimal).unwrap_or((numeral, ""));
    let separator = whole.chars().find(|c| [grouping, ' ', '\''].contains(c)).unwrap_or(grouping);
    let groups: Vec<&str> = whole.split(separator).collect();
    let whole = groups.concat();
    let is_numeric = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    (is_numeric && whole.len() + fraction.len() > 0 && is_well_grouped(&groups, separator))
        .then(|| Digits { whole, fraction: fraction.to_owned() })
}

fn is_well_grouped(groups: &[&str], separator: char) -> bool {
    let [first, middle @ .., last] = groups else { return true };
    let in_groups_of = |size: usize| {
        (1..=size).contains(&first.len()) && middle.iter().all(|group| group.len() == size)
    };
    // India groups by two above the thousands: 12,34,567.
    !first.starts_with('0')
        && last.len() == 3
        && (in_groups_of(3) || separator == ',' && in_groups_of(2))
}

/// Writes out `1.500000e+04`, if it gives at least `decimals` digits after the point of the result.
/// With fewer, a spreadsheet may have rounded it for display.
pub fn without_exponent(numeral: &str, decimals: usize) -> Option<Digits> {
    let (mantissa, exponent) = numeral.split_once('e')?;
    let Digits { whole, fraction } = digits(&mantissa.replace(',', "."), Mark::Point)?;
    let point = isize::try_from(whole.len()).ok()? + isize::from(exponent.parse::<i8>().ok()?);
    let all = "0".repeat(point.min(0).unsigned_abs()) + &whole + &fraction;
    let (whole, fraction) = all.split_at_checked(point.max(0).unsigned_abs())?;
    (fraction.len() >= decimals).then(|| Digits {
        whole: whole.to_owned(),
        fraction: fraction.trim_end_matches('0').to_owned(),
    })
}
