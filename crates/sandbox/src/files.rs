//! Bill files. One takes a moment to make, and its link then lasts an hour.

use std::{
    collections::VecDeque,
    io::{Cursor, Write},
    time::Duration,
};

use jiff::Timestamp;
use model::{Month, Uin};
use zip::{CompressionMethod, ZipWriter, result::ZipResult, write::SimpleFileOptions};

use crate::{
    bills::{
        Bills,
        sums::{Facet, Sum, divide, eight_places},
    },
    books::Books,
};

const USUAL_SECONDS_TO_MAKE: u32 = 3;
const LINK_LIFE: Duration = Duration::from_hours(1);
/// The oldest is forgotten beyond this many.
const MAX_FILES: usize = 1000;
/// A file is written in memory, so it holds only the start of a large bill or a long list.
const MAX_LINES: usize = 2000;
const MAX_CUSTOMERS: usize = 100;
const COMMISSION_PERCENT: i128 = 5;

const LINE_COLUMNS: [&str; 9] = [
    "TransactionTime",
    "ProductName",
    "InstanceId",
    "Region",
    "ProjectName",
    "TransactionType",
    "Currency",
    "OriginalCost",
    "TotalCost",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// Without a customer, a pack.
    Bill {
        customer: Option<Uin>,
        is_by_resource: bool,
    },
    Commission,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct File {
    pub month: Month,
    pub content: Content,
}

struct Order {
    file: File,
    ordered_at: Timestamp,
    offered_at: Option<Timestamp>,
}

#[derive(Default)]
pub struct Files(VecDeque<Order>);

impl Files {
    /// Starts making the file if need be. Returns its name once it is ready.
    pub fn ask(
        &mut self,
        file: File,
        seconds_to_make: Option<u32>,
        now: Timestamp,
    ) -> Option<String> {
        if self.0.iter().all(|order| order.file != file) {
            if self.0.len() == MAX_FILES {
                self.0.pop_front();
            }
            self.0.push_back(Order { file, ordered_at: now, offered_at: None });
        }
        let order = self.0.iter_mut().find(|order| order.file == file)?;
        let wait = Duration::from_secs(seconds_to_make.unwrap_or(USUAL_SECONDS_TO_MAKE).into());
        (now >= order.ordered_at + wait).then(|| {
            order.offered_at = Some(now);
            file.name()
        })
    }

    pub fn on_offer(&self, name: &str, now: Timestamp) -> Option<File> {
        let is_fresh = |order: &&Order| order.offered_at.is_some_and(|at| now < at + LINK_LIFE);
        self.0.iter().filter(is_fresh).map(|order| order.file).find(|file| file.name() == name)
    }
}

impl File {
    fn name(self) -> String {
        let Content::Bill { customer, is_by_resource } = self.content else {
            return format!("commission-{}.csv", self.month);
        };
        let rows = if is_by_resource { "resources" } else { "lines" };
        match customer {
            Some(uin) => format!("{rows}-{uin}-{}.csv", self.month),
            None => format!("{rows}-{}.zip", self.month),
        }
    }

    pub fn write(self, books: &Books, bills: &Bills) -> ZipResult<Vec<u8>> {
        let lines = |uin| bills.of(uin, self.month).into_lines().take(MAX_LINES);
        let customers = books.customers().into_iter().take(MAX_CUSTOMERS).map(|one| one.uin);
        match self.content {
            Content::Commission => {
                let rows = customers.map(|uin| {
                    let spend = Sum::of(lines(uin)).total;
                    let commission = spend * COMMISSION_PERCENT / 100;
                    [uin.to_string(), eight_places(spend), eight_places(commission)]
                });
                Ok(csv(["CustomerUin", "TotalCost", "Commission"], rows))
            }
            Content::Bill { customer: Some(uin), is_by_resource: false } => {
                let rows =
                    lines(uin).map(|line| LINE_COLUMNS.map(|name| line.field(name).to_owned()));
                Ok(csv(LINE_COLUMNS, rows))
            }
            Content::Bill { customer: Some(uin), is_by_resource: true } => {
                let rows = divide(lines(uin), Facet::Resource, |_| ()).into_iter();
                let rows =
                    rows.map(|(group, all)| [group.code, group.name, eight_places(all.sum.total)]);
                Ok(csv(["InstanceId", "InstanceName", "TotalCost"], rows))
            }
            Content::Bill { customer: None, is_by_resource } => {
                let mut pack = ZipWriter::new(Cursor::new(Vec::new()));
                let stored =
                    SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
                for uin in customers {
                    let content = Content::Bill { customer: Some(uin), is_by_resource };
                    let one = Self { content, ..self };
                    pack.start_file(one.name(), stored)?;
                    pack.write_all(&one.write(books, bills)?)?;
                }
                Ok(pack.finish()?.into_inner())
            }
        }
    }
}

fn csv<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Vec<u8> {
    let quoted = |cell: String| format!("\"{}\"", cell.replace('"', "\"\""));
    let rows = std::iter::once(headings.map(str::to_owned)).chain(rows);
    rows.map(|row| row.map(quoted).join(",") + "\r\n").collect::<String>().into_bytes()
}
