//! Lines of JSON in gzip, whose checksum covers them all. docs/operations.md describes them.
//! Files of this version must stay readable for good.

use std::{
    fs::File,
    io,
    io::{BufRead, BufReader, BufWriter, Read, Seek, Write},
    path::Path,
};

use anyhow::{Context, Result, anyhow, ensure};
use flate2::{Compression, read::MultiGzDecoder, write::GzEncoder};
use jiff::Timestamp;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::MIGRATIONS;

const FORMAT: &str = "reseller-desk-backup";
const VERSION: u32 = 1;
/// Far more than the largest row, an uploaded table. It bounds the memory that a bad file can take.
const MAX_LINE_BYTES: u64 = 256 << 20;
pub(super) const DAMAGED: &str = "the backup is damaged or cut short";
const NEWER: &str =
    "the backup was made by a newer Reseller Desk; upgrade this program to restore it";

/// All that a later version's first line is sure to have.
#[derive(Serialize, Deserialize)]
struct Signature {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    pub(super) schema: usize,
    /// It holds all that was committed before this.
    pub(super) taken_at: Timestamp,
}

/// Its rows follow it.
#[derive(Serialize, Deserialize)]
pub(super) struct TableHeader {
    pub(super) table: String,
    pub(super) columns: Vec<String>,
    pub(super) rows: usize,
    pub(super) last_id: i64,
}

pub(super) struct Writer<W: Write>(BufWriter<GzEncoder<W>>);

impl<W: Write> Writer<W> {
    pub(super) fn begin(file: W, header: &Header) -> io::Result<Self> {
        let mut writer = Self(BufWriter::new(GzEncoder::new(file, Compression::fast())));
        writer.line(&Signature { format: FORMAT.to_owned(), version: VERSION })?;
        writer.line(header)?;
        Ok(writer)
    }

    pub(super) fn line(&mut self, value: &impl Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut self.0, value)?;
        self.0.write_all(b"\n")
    }

    pub(super) fn finish(self) -> io::Result<()> {
        self.0.into_inner()?.finish().map(drop)
    }
}

pub(super) struct Reader {
    lines: BufReader<MultiGzDecoder<File>>,
    line: Vec<u8>,
}

/// It is read twice, which a pipe cannot be.
pub(super) fn open(path: &Path) -> Result<File> {
    ensure!(path.metadata()?.is_file(), "it is not a regular file");
    Ok(File::open(path)?)
}

impl Reader {
    pub(super) fn from_start(mut file: &File) -> Result<(Self, Header)> {
        file.rewind()?;
        let lines = BufReader::new(MultiGzDecoder::new(file.try_clone()?));
        let mut reader = Self { lines, line: Vec::new() };
        let signature = reader.next::<Signature>().ok().filter(|found| found.format == FORMAT);
        let signature = signature.context("it is not a Reseller Desk backup, or is damaged")?;
        ensure!(signature.version <= VERSION, NEWER);
        let header: Header = reader.next()?;
        ensure!(header.schema <= MIGRATIONS.current(), NEWER);
        ensure!(header.schema > 0, DAMAGED);
        Ok((reader, header))
    }

    pub(super) fn next<T: DeserializeOwned>(&mut self) -> Result<T> {
        self.read_line()?;
        // The parser's own message could quote the data.
        serde_json::from_slice(&self.line).map_err(|_| anyhow!(DAMAGED))
    }

    /// Only now has the checksum been compared.
    pub(super) fn finish(mut self) -> Result<()> {
        ensure!(self.read_line()? == 0, DAMAGED);
        Ok(())
    }

    fn read_line(&mut self) -> Result<usize> {
        self.line.clear();
        (&mut self.lines).take(MAX_LINE_BYTES).read_until(b'\n', &mut self.line).context(DAMAGED)
    }
}
