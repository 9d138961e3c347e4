use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};

/// An exported table, as another program reads it. In CSV every cell is a string.
#[derive(Debug)]
pub struct Sheet {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Data>>,
}

impl Sheet {
    pub fn read(bytes: &[u8]) -> Self {
        let mut rows: Vec<Vec<Data>> = if bytes.starts_with(b"PK") {
            let range = Xlsx::new(Cursor::new(bytes)).unwrap().worksheet_range("Sheet1").unwrap();
            range.rows().map(<[Data]>::to_vec).collect()
        } else {
            let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(bytes);
            reader.records().map(|row| row.unwrap().iter().map(Data::from).collect()).collect()
        };
        Self { headings: rows.remove(0).iter().map(Data::to_string).collect(), rows }
    }

    #[track_caller]
    pub fn cells(&self, heading: &str) -> Vec<Data> {
        let Some(column) = self.headings.iter().position(|label| label == heading) else {
            panic!("no {heading:?} in {:?}", self.headings);
        };
        self.rows.iter().map(|row| row[column].clone()).collect()
    }

    #[track_caller]
    pub fn texts(&self, heading: &str) -> Vec<String> {
        self.cells(heading).iter().map(Data::to_string).collect()
    }
}
