//! Writes the inputs that the fuzzer starts from into the given folder, under each target's name.
#![allow(clippy::unwrap_used, reason = "a tool for maintainers")]

use std::{
    env, fs,
    io::{Cursor, read_to_string},
    path::PathBuf,
    sync::{Arc, Mutex},
};

use axum::{
    Router,
    body::Bytes,
    http::{HeaderMap, Uri},
};
use fuzz::{SEPARATOR, TARGETS, calls, workbook::PARTS};
use rust_xlsxwriter::{Format, FormatBorder, Formula, Workbook, XlsxError};
use sandbox::{Options, Sandbox};
use zip::ZipArchive;

const AMOUNTS: [&str; 7] = [
    "1,000.50",
    " US$ -5 ",
    "－２０。５美元",
    "99 999 999.99 USD",
    "2.14E-4",
    "-92233720368.54775808",
    "0.123456784999999999999999999e1",
];
const TABLES: [&str; 4] = [
    "UIN,Amount,Reason\n800000000001,\"1,000.50\",\"a \"\"b\"\"\nc\"\n800000000002,(5),=1+1\nTotal,995.50\n",
    "sep=;\r\nMay\r\n\r\n客户UIN;金额（美元）;币种;备注\r\n８００００１;1.234,56;USD;预付款\r\n",
    "Amount (USD)\tName\tUIN\n$5-\tAcme\t=\"800000000001\"\n#N/A\treclaim\t8E+11\n",
    "\u{feff}UIN|Amount\n800000000001|1'200.00\nUIN|Amount\n800000000002|2万|x\n",
];
const ERROR: &[u8] = br#"{"code":4100,"message":"hush","RequestId":"hush","Error":{"Code":"Throttling","Message":"hush"},"Response":{"RequestId":"hush","Error":{"Code":"AuthFailure.hush","Message":"key hush"}}}"#;

fn main() {
    let folder = PathBuf::from(env::args().nth(1).expect("name a folder"));
    for (target, _) in TARGETS {
        fs::create_dir_all(folder.join(target)).unwrap();
        for (number, seed) in accepted(target).into_iter().chain(refused(target)).enumerate() {
            fs::write(folder.join(target).join(format!("seed-{number}")), seed).unwrap();
        }
    }
}

fn accepted(target: &str) -> Vec<Vec<u8>> {
    let workbook = workbook().unwrap();
    match target {
        "amount" => AMOUNTS.map(Vec::from).into(),
        "table" => {
            let wide = format!("\u{feff}{}", TABLES[0]);
            let wide = wide.encode_utf16().flat_map(u16::to_be_bytes).collect();
            TABLES.map(Vec::from).into_iter().chain([wide, workbook]).collect()
        }
        "workbook" => {
            let mut archive = ZipArchive::new(Cursor::new(workbook)).unwrap();
            let parts = PARTS.map(|path| read_to_string(archive.by_name(path).unwrap()).unwrap());
            vec![parts.map(String::into_bytes).join(&SEPARATOR)]
        }
        _ => replies_of_the_sandbox(),
    }
}

fn refused(target: &str) -> Vec<Vec<u8>> {
    // Twice, since a read may be retried.
    let failing = |number| [&[number], ERROR, &[SEPARATOR], ERROR].concat();
    if target == "reply" { (0..calls::COUNT).map(failing).collect() } else { Vec::new() }
}

fn workbook() -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let (sheet, shown) = (workbook.add_worksheet(), |code| Format::new().set_num_format(code));
    sheet.write_row(0, 0, ["UIN", "Amount", "Reason"])?;
    sheet.write_column(1, 0, [800_000_000_001.0, 800_000_000_002.0, 800_000_000_003.0])?;
    sheet.write_with_format(1, 1, 1000.5, &shown("[$$-409]#,##0.00;[Red](0.00)"))?;
    sheet.write_with_format(1, 2, 46_000.5, &shown("yyyy-mm-dd hh:mm"))?;
    sheet.write(2, 1, Formula::new("2+3").set_result("5"))?.write(2, 2, true)?;
    sheet.write(3, 1, "1,200.00")?.set_row_hidden(3)?;
    let painted = Format::new().set_font_color("#112233").set_background_color("#445566");
    sheet.merge_range(1, 4, 1, 5, "x", &painted.set_border(FormatBorder::Thin).set_indent(1))?;
    sheet.write_array_formula(2, 4, 2, 5, "{=A1:B1}")?.set_column_width(0, 20)?;
    sheet.write_rich_string(3, 2, &[(&Format::new().set_bold(), "a"), (&Format::new(), "b")])?;
    workbook.define_name("Amounts", "=Sheet1!$B$2:$B$4")?;
    workbook.save_to_buffer()
}

#[tokio::main(flavor = "current_thread")]
async fn replies_of_the_sandbox() -> Vec<Vec<u8>> {
    let options = Options {
        customers: 3,
        sub_resellers: 1,
        lines: 6,
        rate_limits: false,
        ..Options::default()
    };
    let sandbox = Sandbox::start(options).await.unwrap();
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let sandbox::Keys { key_id, secret, .. } = sandbox.partner_keys();
    let keys = cloud::Keys { id: key_id.into(), secret: secret.into(), token: None };
    let access = calls::access(&format!("http://{}", listener.local_addr().unwrap()), keys);

    let (heard, vendor) = (Arc::new(Mutex::new(Vec::new())), sandbox.endpoint());
    let (noted, client) = (heard.clone(), reqwest::Client::builder().no_proxy().build().unwrap());
    let relay = Router::new().fallback(async move |uri: Uri, headers: HeaderMap, body: Bytes| {
        let request = client.post(format!("{vendor}{uri}")).headers(headers).body(body);
        let reply = request.send().await.unwrap().bytes().await.unwrap();
        noted.lock().unwrap().push(reply.to_vec());
        reply
    });
    tokio::spawn(axum::serve(listener, relay).into_future());

    let mut seeds = Vec::new();
    for number in 0..calls::COUNT {
        calls::make(number, &access, sandbox.customers()[0].uin).await.unwrap();
        let replies = std::mem::take(&mut *heard.lock().unwrap());
        seeds.push([vec![number], replies.join(&SEPARATOR)].concat());
    }
    seeds
}

/// Otherwise the fuzzer would spend its time on the first check of the input.
#[test]
fn every_seed_has_the_properties_and_gets_as_far_as_it_is_meant_to() {
    for (target, check) in TARGETS {
        for (seeds, is_accepted) in [(accepted(target), true), (refused(target), false)] {
            for seed in seeds {
                assert_eq!(check(&seed), is_accepted, "{}", String::from_utf8_lossy(&seed));
            }
        }
    }
}
