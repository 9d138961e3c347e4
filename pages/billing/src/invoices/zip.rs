//! A month's files, sent while they are printed.

use std::io::Write;

use axum::body::Body;
use billing::{BillingProblem, invoices::Heading};
use model::{Month, vendor_time};
use platform_pages::{
    prelude::*,
    web::{Download, Pipe, streamed},
};
use tokio::{runtime::Handle, sync::Semaphore};
use usage::UsageProblem;
use wording::invoices::{InvoiceFile, InvoiceFormat, Paper, Printer};
use zip::{DateTime, ZipWriter, write::SimpleFileOptions};

/// Each keeps a core busy.
static AT_ONCE: Semaphore = Semaphore::const_new(2);

/// All that was issued, as it was frozen. It shows the markup.
#[page(month_zip)]
async fn month_zip(visit: Visit) -> Result<Page> {
    let month: Month = visit.path("month")?;
    let issued = visit.desk.billing.month_invoices(&visit.actor, month).await?;
    let file_name = format!("internal-archive-{month}.zip");
    download(visit, issued, InvoiceFormat::FROZEN.into(), file_name)
}

/// Just what email would send.
#[page(customers_zip)]
async fn customers_zip(visit: Visit) -> Result<Page> {
    let month: Month = visit.path("month")?;
    let issued = visit.desk.billing.month_invoices(&visit.actor, month).await?;
    if visit.desk.billing.business(&visit.actor).await?.name.is_none() {
        return Err(Error::refused(BillingProblem::NoBusinessName));
    }
    let issued = Heading::for_customers(&issued).cloned().collect();
    let file_name = format!("for-customers-{month}.zip");
    download(visit, issued, vec![InvoiceFormat::Pdf], file_name)
}

fn download(
    visit: Visit,
    issued: Vec<Heading>,
    formats: Vec<InvoiceFormat>,
    file_name: String,
) -> Result<Page> {
    let turn = AT_ONCE.try_acquire().map_err(|_| Error::refused(UsageProblem::TooManyExports))?;
    let chunks = streamed(b"", move |pipe| {
        let _turn = turn;
        write(&visit, &issued, &formats, pipe)
    });
    Ok(Page::File(Download {
        file_name,
        media_type: "application/zip",
        body: Body::from_stream(chunks),
    }))
}

fn write(
    visit: &Visit,
    issued: &[Heading],
    formats: &[InvoiceFormat],
    pipe: Pipe,
) -> anyhow::Result<()> {
    let Visit { desk, actor, request } = visit;
    let now = vendor_time::local(desk.now());
    let [month, day, hour, minute] =
        [now.month(), now.day(), now.hour(), now.minute()].map(i8::unsigned_abs);
    let made_at =
        DateTime::from_date_and_time(now.year().unsigned_abs(), month, day, hour, minute, 0);
    let options = SimpleFileOptions::default().last_modified_time(made_at.unwrap_or_default());
    let mut archive = ZipWriter::new_stream(std::io::BufWriter::new(pipe));

    for Heading { number, .. } in issued {
        let paper = Paper::from(Handle::current().block_on(desk.billing.invoice(actor, number))?);
        for &format in formats {
            let name = paper.file_name(format);
            let file =
                InvoiceFile::begin(desk, actor, &request.site.printer, paper.clone(), format);
            let (name, file) = match Handle::current().block_on(file) {
                // The reply has begun, so this is the one place left to say why.
                Err(Error::Internal(error)) if error.is::<documents::Error>() => (
                    format!("MISSING-{name}.txt"),
                    InvoiceFile::Whole(Printer::explain(&error).into()),
                ),
                file => (name, file?),
            };
            archive.start_file(name, options)?;
            file.write(&mut archive)?;
        }
    }
    Ok(archive.finish()?.into_inner().flush()?)
}
