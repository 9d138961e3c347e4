use std::path::PathBuf;

use anyhow::Result;
use app::Printer;
use clap::Args;

#[derive(Args)]
pub struct Printing {
    /// A TTF, OTF or TTC font for what statements say in Chinese [default: one of the system's]
    #[arg(long, env = "DESK_PDF_FONT", value_name = "FILE")]
    pdf_font: Option<PathBuf>,
}

impl Printing {
    pub fn printer(self) -> Result<Printer> {
        Printer::new(self.pdf_font)
    }
}
