//! Chooses where a paragraph's lines end.

use super::shape::Cluster;

/// Text must fit the width that it was measured at, whatever the rounding.
const SLACK: f32 = 0.01;

/// At least one line. A word too long for a line of its own is broken where the line is full.
pub fn lines(paragraph: &[Cluster], ems: f32) -> Vec<&[Cluster]> {
    let mut lines = Vec::new();
    let mut rest = paragraph;
    loop {
        let (line, after) = rest.split_at(first_line_end(rest, ems));
        let inked = line.iter().rposition(|cluster| !is_space(cluster)).map_or(0, |last| last + 1);
        lines.push(&line[..inked]);
        if after.is_empty() {
            return lines;
        }
        rest = after;
    }
}

fn first_line_end(clusters: &[Cluster], ems: f32) -> usize {
    let mut width = 0.0;
    let mut last_break = None;
    for (index, cluster) in clusters.iter().enumerate() {
        if cluster.may_start_line && index > 0 {
            last_break = Some(index);
        }
        width += cluster.width;
        if width > ems + SLACK && !is_space(cluster) {
            return last_break.unwrap_or(index.max(1));
        }
    }
    clusters.len()
}

fn is_space(cluster: &Cluster) -> bool {
    cluster.text.chars().all(char::is_whitespace)
}
