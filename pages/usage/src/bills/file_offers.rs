//! Offers files, and follows the one in the address from "being made" to its link.

use model::Month;
use platform_pages::prelude::*;
use usage::vendor_bills::{BillFile, FileLanguage, FileLink, FileRows};
use wording::{Language, explain_problem};

const FILE: &str = "file";
/// When the waiting began, in Unix seconds.
const SINCE: &str = "since";
const LONGEST_WAIT_SECONDS: i64 = 5 * 60;

pub enum Offered<const N: usize> {
    Shown([AnyView; N]),
    Moved(String),
}

pub async fn offers<const N: usize>(
    visit: &Visit,
    connection: &str,
    month: Month,
    groups: [Vec<BillFile>; N],
) -> Result<Offered<N>> {
    let Visit { desk, actor, request } = visit;
    let now = desk.now();
    month.check_begun(now).map_err(Error::Refused)?;
    let named: String = request.query(FILE).unwrap_or_default();
    let wanted = groups
        .iter()
        .flatten()
        .copied()
        .find(|&file| key(file) == named && file.check(month, now).is_ok());
    let mut outcome = None;
    if let Some(file) = wanted {
        let Some(since) = request.query::<i64>(SINCE).filter(|&since| since <= now.as_second())
        else {
            return Ok(Offered::Moved(request.url_with(SINCE, &now.as_second().to_string())));
        };
        let language = match request.language {
            Language::English => FileLanguage::English,
            Language::Chinese => FileLanguage::Chinese,
        };
        let is_patient = now.as_second().saturating_sub(since) < LONGEST_WAIT_SECONDS;
        outcome =
            Some(match desk.usage.bill_file(actor, connection, month, file, language).await {
                Ok(Some(link)) => (ready(&link), None),
                Ok(None) if is_patient => (waiting(&request.url), None),
                Ok(None) => (ask(visit, file), Some(Notice::new(Tone::Warning, t!("files-slow")))),
                Err(Error::Vendor(failure)) => (
                    ask(visit, file),
                    Some(Notice::new(Tone::Bad, t!("files-failed")).because(&failure)),
                ),
                Err(error) => return Err(error),
            });
    }
    Ok(Offered::Shown(groups.map(|files| {
        let rows = files.into_iter().map(|file| {
            let (action, notice) =
                match (file.check(month, now), outcome.take_if(|_| wanted == Some(file))) {
                    (Err(problem), _) => {
                        (view! { <small>{explain_problem(problem)}</small> }, None)
                    }
                    (_, Some(outcome)) => outcome,
                    (_, None) => (ask(visit, file), None),
                };
            let (title, detail) = describe(file);
            view! {
                <div id=format!("file-{}", key(file)) class="offer" data-live aria-live="polite">
                    <p><strong>{title}</strong> <small>{detail}</small></p>
                    <div class="actions">{action}</div>
                    <Notices notices=Vec::from_iter(notice) />
                </div>
            }
        });
        rows.collect_view().into_any()
    })))
}

fn key(file: BillFile) -> &'static str {
    match file {
        BillFile::Customer(_, FileRows::Lines) | BillFile::Own(FileRows::Lines) => "lines",
        BillFile::Customer(_, FileRows::Resources) | BillFile::Own(FileRows::Resources) => {
            "resources"
        }
        BillFile::Pack(FileRows::Lines) => "all-lines",
        BillFile::Pack(FileRows::Resources) => "all-resources",
        BillFile::Commission => "commission",
    }
}

fn describe(file: BillFile) -> (String, String) {
    match file {
        BillFile::Customer(_, rows) | BillFile::Own(rows) => match rows {
            FileRows::Lines => (t!("files-lines"), t!("files-lines-detail")),
            FileRows::Resources => (t!("files-resources"), t!("files-resources-detail")),
        },
        BillFile::Pack(FileRows::Lines) => (t!("files-all-lines"), t!("files-pack-detail")),
        BillFile::Pack(FileRows::Resources) => (t!("files-all-resources"), t!("files-pack-detail")),
        BillFile::Commission => (t!("files-commission"), t!("files-commission-detail")),
    }
}

fn ask(visit: &Visit, file: BillFile) -> AnyView {
    let url = urls::with(&visit.request.url_with(SINCE, ""), FILE, key(file));
    let label = t!("files-ask-named", name = describe(file).0);
    view! { <a class="button" href=url aria-label=label>{t!("files-ask")}</a> }
}

fn waiting(url: &str) -> AnyView {
    view! {
        <Badge tone=Tone::Neutral label=t!("files-waiting") is_busy=true />
        <a class="button" href=url.to_owned()>{t!("files-check-again")}</a>
    }
}

fn ready(link: &FileLink) -> AnyView {
    view! {
        <small>{t!("files-ready", host = link.host())}</small>
        <a class="button primary" href=link.url().to_owned() rel="noreferrer">
            <Icon glyph=Glyph::Download /> {t!("files-download")}
        </a>
    }
}
