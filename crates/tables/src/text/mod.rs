//! Tables as delimited text, from a file or the clipboard.

mod encoding;
mod headerless;
mod lines;

pub use encoding::Encoding;
use lines::Lines;
use model::Problem;

use crate::{
    Content, Flaw, Table,
    header::{Header, Miss, SEARCHED_ROWS, Search},
    row::{MAX_FILLED_ROWS, Row},
};

const DELIMITERS: [char; 4] = ['\t', ';', ',', '|'];

pub fn read_file(bytes: &[u8], encoding: Encoding, search: &Search) -> Result<Table, Flaw> {
    let text = encoding.decode(bytes)?;
    let (text, delimiters) = with_delimiters(&text);
    let (header, delimiter) = find_header(text, &delimiters, search).map_err(|miss| miss.flaw)?;
    Table::new(all_rows(text, delimiter)?, header, search)
}

pub fn read_pasted(text: &str, search: &Search) -> Result<Table, Flaw> {
    let (text, delimiters) = with_delimiters(text);
    match find_header(text, &delimiters, search) {
        Ok((header, delimiter)) => Table::new(all_rows(text, delimiter)?, header, search),
        Err(miss) if miss.is_complete || search.content == Content::Records => Err(miss.flaw),
        Err(miss) => {
            let delimiter = delimiters.into_iter().find(|delimiter| text.contains(*delimiter));
            let rows = all_rows(text, delimiter.unwrap_or('\t'))?;
            let header = headerless::implied_header(&rows, search.columns).ok_or(miss.flaw)?;
            Table::new(rows, header, search)
        }
    }
}

/// The text and the delimiters that it may use. Excel obeys a first line of `sep=;`, and neither
/// shows nor counts it.
fn with_delimiters(text: &str) -> (&str, Vec<char>) {
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    let (first, rest) = lines::split_line(text);
    let first = first.trim_matches('"').to_ascii_lowercase();
    match first.strip_prefix("sep=").and_then(|named| named.chars().next()) {
        Some(delimiter) => (rest, vec![delimiter]),
        None => (text, DELIMITERS.to_vec()),
    }
}

/// The delimiter is the one that reveals the header. Counting would be misled by decimal commas.
fn find_header(text: &str, delimiters: &[char], search: &Search) -> Result<(Header, char), Miss> {
    if text.chars().all(|c| c.is_whitespace() || delimiters.contains(&c)) {
        return Err(Miss::nothing(Flaw::new(Problem::TableEmpty)));
    }
    let mut best: Option<(Header, char)> = None;
    let mut nearest: Option<Miss> = None;
    for &delimiter in delimiters {
        let mut fault = None;
        let lines = Lines::new(text, delimiter).take(SEARCHED_ROWS);
        let rows: Vec<Row> = lines.map_while(|row| row.map_err(|f| fault = Some(f)).ok()).collect();
        match search.among(&rows) {
            Ok(header) => {
                if best.as_ref().is_none_or(|(best, _)| header.places.len() > best.places.len()) {
                    best = Some((header, delimiter));
                }
            }
            Err(miss) => {
                let miss = fault.filter(|_| miss.columns_found == 0).map_or(miss, Miss::nothing);
                nearest = Some(miss.or_earlier(nearest));
            }
        }
    }
    best.ok_or_else(|| nearest.unwrap_or_else(|| Miss::nothing(Flaw::new(Problem::TableEmpty))))
}

fn all_rows(text: &str, delimiter: char) -> Result<Vec<Row>, Flaw> {
    Lines::new(text, delimiter).take(MAX_FILLED_ROWS + 1).collect()
}
