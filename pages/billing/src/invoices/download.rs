use billing::BillingProblem;
use platform_pages::{prelude::*, web::Download};
use wording::invoices::{InvoiceFormat, Paper};

pub async fn download(visit: &Visit, paper: Paper, format: InvoiceFormat) -> Result<Page> {
    let logo = visit.desk.billing.logo(&visit.actor, &paper.content.issuer.letterhead).await?;
    let (printer, file_name) = (visit.request.site.printer.clone(), paper.file_name(format));
    let printed = tokio::task::spawn_blocking(move || printer.print(&paper, logo, format)).await;
    let bytes =
        printed.map_err(anyhow::Error::from)?.map_err(|error| match error.downcast_ref() {
            Some(documents::Error::NoFontFor(_)) => Error::refused(BillingProblem::NoFont),
            _ => Error::Internal(error),
        })?;
    Ok(Page::File(Download { file_name, media_type: format.media_type(), body: bytes.into() }))
}
