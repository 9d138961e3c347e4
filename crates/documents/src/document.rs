use crate::Logo;

#[derive(Debug, Clone)]
pub struct Document {
    /// A language tag, such as `en` or `zh-CN`.
    pub language: String,
    pub title: String,
    /// May be empty, as a draft's is.
    pub number: String,
    /// A word such as "Draft", shown on every page.
    pub stamp: Option<String>,
    pub issuer: Party,
    pub logo: Option<Logo>,
    pub recipient_label: String,
    pub recipient: Party,
    /// The period, the dates, the account and the like.
    pub facts: Vec<Figure>,
    /// What the eye should find first.
    pub headline: Figure,
    /// The description's heading, then those of up to three columns of figures.
    pub headings: Vec<String>,
    /// A section without rows is left out, and so is a table without any.
    pub sections: Vec<Section>,
    /// The last is emphasised.
    pub totals: Vec<Figure>,
    /// Stands beside the totals, and never on another page.
    pub aside: Option<Aside>,
    /// A heading, which may be empty, over paragraphs that are separated by `\n`.
    pub notes: Vec<Figure>,
    /// Shown on every page.
    pub footer: String,
    /// `{page}` and `{pages}` are replaced with numbers.
    pub page_label: String,
    pub created_at: jiff::Timestamp,
}

#[derive(Debug, Clone)]
pub struct Party {
    pub name: String,
    pub lines: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Figure {
    pub label: String,
    pub value: String,
}

/// A few figures in a box, such as the totals in another currency. The last is emphasised.
#[derive(Debug, Clone)]
pub struct Aside {
    pub heading: String,
    pub figures: Vec<Figure>,
}

#[derive(Debug, Clone, Default)]
pub struct Section {
    pub heading: Option<String>,
    /// Heads each later page that it runs on to.
    pub continued: Option<String>,
    pub rows: Vec<Row>,
    /// Under the last column.
    pub total: Option<Figure>,
}

#[derive(Debug, Clone)]
pub struct Row {
    pub description: String,
    /// A smaller, grey line under the description.
    pub detail: Option<String>,
    /// One for each column, from the left. Any may be empty.
    pub figures: Vec<String>,
}

impl Document {
    pub(crate) fn numbered_title(&self) -> String {
        format!("{} {}", self.title, self.number).trim().to_owned()
    }
}
