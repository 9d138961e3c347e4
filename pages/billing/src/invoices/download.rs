use access::Actor;
use billing::BillingProblem;
use desk::Desk;
use platform_pages::{
    prelude::*,
    web::{Download, streamed_table},
};
use wording::invoices::{InvoiceFile, InvoiceFormat, Paper, Printer};

pub async fn download(visit: &Visit, paper: Paper, format: InvoiceFormat) -> Result<Page> {
    let Visit { desk, actor, request } = visit;
    file_of(desk, actor, &request.site.printer, paper, format).await.map(Page::File)
}

/// The JSON API sends the same.
pub async fn file_of(
    desk: &Desk,
    actor: &Actor,
    printer: &Printer,
    paper: Paper,
    format: InvoiceFormat,
) -> Result<Download> {
    let file_name = paper.file_name(format);
    let body = match InvoiceFile::begin(desk, actor, printer, paper, format).await {
        Ok(InvoiceFile::Whole(bytes)) => bytes.into(),
        Ok(InvoiceFile::Itemised(file)) => {
            streamed_table(file.format, |pipe| file.write(pipe.clone(), || pipe.is_closed()))
        }
        Err(Error::Internal(error))
            if matches!(error.downcast_ref(), Some(documents::Error::NoFontFor(_))) =>
        {
            return Err(Error::refused(BillingProblem::NoFont));
        }
        Err(error) => return Err(error),
    };
    Ok(Download { file_name, media_type: format.media_type(), body })
}
