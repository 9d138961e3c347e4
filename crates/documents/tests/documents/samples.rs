use documents::{Aside, Document, Figure, Party, Row, Section};

pub fn figure(label: &str, value: &str) -> Figure {
    Figure { label: label.to_owned(), value: value.to_owned() }
}

pub fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|text| (*text).to_owned()).collect()
}

pub fn row(description: &str, detail: Option<&str>, figures: &[&str]) -> Row {
    Row {
        description: description.to_owned(),
        detail: detail.map(str::to_owned),
        figures: strings(figures),
    }
}

fn party(name: &str, lines: &[&str]) -> Party {
    Party { name: name.to_owned(), lines: strings(lines) }
}

pub fn english() -> Document {
    let usage = vec![
        row(
            "Virtual machines",
            Some("Singapore, pay as you go"),
            &["$1,020.00", "−$102.00", "$918.00"],
        ),
        row("Object storage", None, &["$111.11", "", "$111.11"]),
        row("Content delivery", None, &["$60.00", "−$6.00", "$54.00"]),
    ];
    let services = vec![row("Managed support", Some("1 × $49.50"), &["", "", "$49.50"])];
    Document {
        language: "en".to_owned(),
        title: "Invoice".to_owned(),
        number: "ST-000123".to_owned(),
        stamp: None,
        issuer: party(
            "Larkspur Cloud Pte. Ltd.",
            &["18 Heron Quay, Singapore 000018", "billing@larkspur.example"],
        ),
        logo: None,
        recipient_label: "Bill to".to_owned(),
        recipient: party(
            "Công ty Sao Việt",
            &["Finance office", "42 Đường Hoa Sữa", "Hà Nội, Vietnam"],
        ),
        facts: vec![
            figure("Period", "1–30 Nov 2026"),
            figure("Issued", "7 Dec 2026"),
            figure("Account", "200000000042"),
            figure("Exchange rate", "$1 = €0.9120"),
        ],
        headline: figure("Total due by 6 Jan 2027", "$1,234.56"),
        headings: strings(&["Description", "List price", "Discount", "Amount"]),
        sections: vec![
            Section { heading: Some("Cloud usage".to_owned()), rows: usage, ..Section::default() },
            Section { heading: Some("Services".to_owned()), rows: services, ..Section::default() },
        ],
        aside: None,
        totals: vec![
            figure("Subtotal", "$1,132.61"),
            figure("GST 9%", "$101.95"),
            figure("Grand total", "$1,234.56"),
        ],
        notes: vec![figure(
            "How to pay",
            "Transfer to Example Bank, account 000-111-222.\nQuote the number above.",
        )],
        footer: "Registered in Singapore".to_owned(),
        page_label: "Page {page} of {pages}".to_owned(),
        created_at: "2026-12-07T08:30:00Z".parse().unwrap(),
    }
}

pub fn chinese() -> Document {
    let rows = vec![
        row("云服务器", Some("新加坡，按量计费"), &["¥1,020.00", "¥918.00"]),
        row("对象存储", None, &["¥316.56", "¥316.56"]),
    ];
    Document {
        language: "zh-CN".to_owned(),
        title: "发票".to_owned(),
        issuer: party("飞燕草云计算有限公司", &["示例市白鹭路18号", "billing@larkspur.example"]),
        recipient_label: "客户".to_owned(),
        recipient: party("青竹网络科技（示例）有限公司", &["财务部", "示例市梧桐街42号"]),
        facts: vec![figure("账期", "2026年11月"), figure("出具日期", "2026年12月7日")],
        headline: figure("应付金额（2027年1月6日前）", "¥1,234.56"),
        headings: strings(&["项目", "原价", "金额"]),
        sections: vec![Section {
            heading: Some("云资源用量".to_owned()),
            rows,
            ..Section::default()
        }],
        totals: vec![figure("小计", "¥1,234.56"), figure("合计", "¥1,234.56")],
        notes: vec![figure("付款方式", "请转账至示例银行，并在附言中注明“发票编号”。")],
        footer: "感谢您的惠顾".to_owned(),
        page_label: "第{page}页，共{pages}页".to_owned(),
        ..english()
    }
}

/// Rows named `Item 0000` and so on, in sections named `Project 0` and so on.
pub fn with_rows(count: usize, per_section: usize) -> Document {
    let numbered =
        |number| row(&format!("Item {number:04}"), None, &["$10.00", "", &format!("${number}.00")]);
    let rows: Vec<_> = (0..count).map(numbered).collect();
    let section = |(index, rows): (_, &[Row])| Section {
        heading: Some(format!("Project {index}")),
        rows: rows.to_vec(),
        ..Section::default()
    };
    Document { sections: rows.chunks(per_section).enumerate().map(section).collect(), ..english() }
}

/// The same text wherever text can go.
pub fn filled_with(text: &str) -> Document {
    let rows = vec![row(text, Some(text), &[text; 3]); 2];
    Document {
        title: text.to_owned(),
        number: text.to_owned(),
        stamp: Some(text.to_owned()),
        issuer: party(text, &[text; 2]),
        recipient_label: text.to_owned(),
        recipient: party(text, &[text; 2]),
        facts: vec![figure(text, text); 2],
        headline: figure(text, text),
        headings: strings(&[text; 4]),
        sections: vec![Section {
            heading: Some(text.to_owned()),
            continued: Some(text.to_owned()),
            rows,
            total: Some(figure(text, text)),
        }],
        aside: Some(Aside { heading: text.to_owned(), figures: vec![figure(text, text); 2] }),
        totals: vec![figure(text, text); 2],
        notes: vec![figure(text, text)],
        footer: text.to_owned(),
        page_label: format!("{{page}}/{{pages}} {text}"),
        ..english()
    }
}
