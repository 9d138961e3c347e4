use std::path::PathBuf;

use anyhow::Result;
use billing::invoices::FontShelf;
use clap::Args;
use wording::invoices::Printer;

#[derive(Args)]
pub struct Printing {
    /// A TTF, OTF or TTC font for scripts that are not built in [default: one of the system's]
    #[arg(long, env = "DESK_PDF_FONT", value_name = "FILE")]
    pdf_font: Option<PathBuf>,
}

impl Printing {
    pub fn printer(self) -> Result<Printer> {
        let fonts = self.pdf_font.map(FontShelf::preferring).transpose()?;
        Ok(Printer { fonts: fonts.unwrap_or_default() })
    }
}
