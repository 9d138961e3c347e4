use connections::Feature;
use model::Month;
use platform_pages::prelude::*;
use usage::vendor_bills::{BillFile, FileRows};

use super::header::month_page;
use crate::bills::{Offered, offers};

#[page(own_files)]
async fn files(visit: Visit) -> Result<Page> {
    let (connection, month): (String, Month) = (visit.path("connection")?, visit.path("month")?);
    visit.desk.connections.connection_for(&visit.actor, &connection, Feature::OwnBills).await?;
    let files = [FileRows::Lines, FileRows::Resources].map(BillFile::Own).to_vec();
    Ok(match offers(&visit, &connection, month, [files]).await? {
        Offered::Moved(url) => Page::Moved(url),
        Offered::Shown([files]) => {
            month_page(&connection, month, view! { <Panel title=t!("files")>{files}</Panel> })
        }
    })
}
