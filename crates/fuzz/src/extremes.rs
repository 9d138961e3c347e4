//! Changing bytes at random rarely swaps one whole value for a telling one, so this does.

const EXTREMES: [&str; 20] = [
    "",
    "0",
    "-1",
    "65536",
    "4294967295",
    "9223372036854775807",
    "18446744073709551616",
    "1e308",
    "0.00000000000000000000000000000001e32",
    "NaN",
    "A0",
    "XFD1048576",
    "ZZZZZZZZ99999999999",
    "B2:A1",
    "A1:XFD1048576",
    "9999-12-31 00:00:00",
    "-009999-01-02T01:59:59Z",
    "万万",
    "_x0000_&#0;",
    "\\ud800",
];

/// Swaps what stands between two quotes or two tags. `choice` says which, and for what.
pub fn with_an_extreme(input: &[u8], choice: usize) -> Option<Vec<u8>> {
    let marks = input.iter().enumerate().filter(|(_, byte)| b"\"<>".contains(byte));
    let marks = Vec::from_iter(marks);
    let is_value =
        |pair: &&[(usize, &u8)]| matches!((pair[0].1, pair[1].1), (b'"', b'"') | (b'>', b'<'));
    let values = Vec::from_iter(marks.windows(2).filter(is_value));
    let value = values[(choice / EXTREMES.len()).checked_rem(values.len())?];
    let extreme = EXTREMES[choice % EXTREMES.len()].as_bytes();
    Some([&input[..=value[0].0], extreme, &input[value[1].0..]].concat())
}
