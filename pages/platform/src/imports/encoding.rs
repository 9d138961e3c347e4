//! Asks a person how their file was saved, by showing them what each answer makes of it.

use access::HeldFile;
use platform::{Error, Result, UploadSource};
use strum::IntoEnumIterator;
use tables::Encoding;
use wording::{Notice, Tone, named, t};

use crate::{
    prelude::*,
    ui::{Choice, Choices, Notices, hidden_inputs},
    web::Visit,
};

/// The parameter and the field that name the file in question.
pub const HELD_FILE: &str = "upload";
const SAMPLE_CELLS: usize = 4;
const SAMPLE_CHARS: usize = 60;

/// The encodings in which spreadsheets save plain CSV, named as people know them.
#[derive(Debug, Clone, Copy, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Script {
    SimplifiedChinese,
    TraditionalChinese,
    Western,
    Japanese,
    Korean,
    Thai,
    Vietnamese,
    CentralEuropean,
    Cyrillic,
    Turkish,
    Arabic,
    Mac,
    Unicode,
    UnicodeBigEndian,
}

impl Script {
    fn encoding(self) -> Option<Encoding> {
        let label = match self {
            Self::SimplifiedChinese => "gb18030",
            Self::TraditionalChinese => "big5",
            Self::Western => "windows-1252",
            Self::Japanese => "shift_jis",
            Self::Korean => "euc-kr",
            Self::Thai => "windows-874",
            Self::Vietnamese => "windows-1258",
            Self::CentralEuropean => "windows-1250",
            Self::Cyrillic => "windows-1251",
            Self::Turkish => "windows-1254",
            Self::Arabic => "windows-1256",
            Self::Mac => "macintosh",
            Self::Unicode => "utf-16le",
            Self::UnicodeBigEndian => "utf-16be",
        };
        label.parse().ok()
    }

    /// `None` if the file cannot be in this encoding.
    fn choice(self, bytes: &[u8]) -> Option<Choice> {
        let encoding = self.encoding()?;
        let text = encoding.decode(bytes).ok()?;
        // Any even number of bytes decodes as UTF-16, but then has no lines.
        let sample = text.contains(['\r', '\n']).then(|| sample(&text))?;
        Some(Choice::new(encoding, named("script", self), sample))
    }
}

pub struct EncodingQuestion {
    id: String,
    file_name: String,
    choices: Vec<Choice>,
    last_answer: Option<Encoding>,
}

impl EncodingQuestion {
    /// About the file that the address names, if that is still kept.
    pub async fn of(Visit { desk, actor, request }: &Visit) -> Result<Option<Self>> {
        let Some(id) = request.query::<String>(HELD_FILE) else { return Ok(None) };
        let last_answer = desk.access.last_encoding(actor).await?;
        let HeldFile { name, bytes } = match desk.access.held_file(actor, &id).await {
            Err(Error::Invalid(_)) => return Ok(None),
            file => file?,
        };
        let choices = Script::iter().filter_map(|script| script.choice(&bytes)).collect();
        Ok(Some(Self { id, file_name: name, choices, last_answer }))
    }

    pub(super) fn fields(self, form_url: String) -> AnyView {
        let advice =
            if self.choices.is_empty() { t!("encoding-none") } else { t!("encoding-advice") };
        let notice = Notice::new(Tone::Warning, t!("encoding-refused", file = self.file_name));
        let initial = self.last_answer.map(|encoding| encoding.to_string()).unwrap_or_default();
        let choices = (!self.choices.is_empty()).then(|| view! {
            <Choices name=UploadSource::ENCODING_FIELD label=t!("encoding-question") choices=self.choices initial />
        });
        view! {
            {hidden_inputs(vec![(HELD_FILE, self.id)])}
            <Notices notices=vec![notice.detail(advice)] />
            {choices}
            <p><a href=form_url>{t!("encoding-other-file")}</a></p>
        }
    }
}

/// The first cells that the encoding matters for, or else the first of all.
fn sample(text: &str) -> String {
    let cells = text.split([',', ';', '\t', '\r', '\n']).filter(|cell| !cell.is_empty());
    let is_plain = text.is_ascii();
    let shown = cells.filter(|cell| is_plain || !cell.is_ascii()).take(SAMPLE_CELLS);
    Vec::from_iter(shown)
        .join(" · ")
        .chars()
        .filter(|c| !c.is_control())
        .take(SAMPLE_CHARS)
        .collect()
}
