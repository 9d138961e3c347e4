//! Invented company names and phone numbers.
//!
//! A name takes one word from each of three lists, all advancing together. The lists' lengths
//! share no factor, so every combination comes once before any comes again.

use crate::dice::Dice;

#[rustfmt::skip]
const ENGLISH_HEADS: [&str; 24] = [
    "Quill", "Bramble", "Tansy", "Marl", "Juniper", "Fennel", "Osprey", "Wren", "Saffron", "Lumen",
    "Thistle", "Cobalt", "Pebble", "Nimbus", "Sorrel", "Ember", "Gossamer", "Heron", "Indigo",
    "Dapple", "Velvet", "Yarrow", "Zephyr", "Kestrel",
];
#[rustfmt::skip]
const ENGLISH_TAILS: [&str; 17] = [
    "wick", "mere", "holt", "combe", "fold", "thorpe", "quay", "garth", "stow", "minster", "beck",
    "shaw", "firth", "dene", "whistle", "tarn", "croft",
];
#[rustfmt::skip]
const ENGLISH_TRADES: [&str; 25] = [
    "Games", "Logistics", "Studios", "Analytics", "Robotics", "Travel", "Learning", "Foods",
    "Media", "Health", "Outfitters", "Software", "Freight", "Energy", "Payments", "Labs",
    "Publishing", "Audio", "Marine", "Textiles", "Mobility", "Pictures", "Farms", "Optics",
    "Trading",
];
const LEGAL_FORMS: [&str; 5] = [" Ltd", " Pte Ltd", " Inc", " Co", ""];

/// Each Chinese word comes with its pinyin, for the email address.
#[rustfmt::skip]
const CHINESE_HEADS: [(&str, &str); 23] = [
    ("澜", "lan"), ("栖", "qi"), ("汀", "ting"), ("岫", "xiu"), ("霁", "ji"), ("芷", "zhi"),
    ("珩", "heng"), ("砚", "yan"), ("筠", "yun"), ("沐", "mu"), ("苒", "ran"), ("棠", "tang"),
    ("翎", "ling"), ("漪", "yi"), ("杳", "yao"), ("淞", "song"), ("蔚", "wei"), ("绾", "wan"),
    ("澈", "che"), ("樾", "yue"), ("皎", "jiao"), ("晞", "xi"), ("暖", "nuan"),
];
#[rustfmt::skip]
const CHINESE_TAILS: [(&str, &str); 19] = [
    ("鹭", "lu"), ("屿", "yu"), ("鲸", "jing"), ("荻", "di"), ("笙", "sheng"), ("穗", "sui"),
    ("鸢", "yuan"), ("蕉", "jiao"), ("獭", "ta"), ("柚", "you"), ("苔", "tai"), ("鹊", "que"),
    ("萤", "ying"), ("栗", "li"), ("蒲", "pu"), ("榛", "zhen"), ("鲟", "xun"), ("帆", "fan"),
    ("鸥", "ou"),
];
#[rustfmt::skip]
const CHINESE_TRADES: [(&str, &str); 12] = [
    ("科技", "keji"), ("物流", "wuliu"), ("互娱", "huyu"), ("传媒", "chuanmei"), ("数据", "shuju"),
    ("教育", "jiaoyu"), ("电商", "dianshang"), ("智造", "zhizao"), ("文旅", "wenlv"),
    ("医疗", "yiliao"), ("软件", "ruanjian"), ("贸易", "maoyi"),
];

pub struct Company {
    pub name: String,
    /// Under `.example`, which can never be registered.
    pub domain: String,
    pub is_chinese: bool,
}

/// Every third company is Chinese. No two indexes share a name.
pub fn company(seed: u64, index: usize) -> Company {
    let start = usize::try_from(Dice::new(seed, "names", &[]).roll(0..=9999)).unwrap_or(0);
    let chinese_before = index / 3;
    if index % 3 == 2 {
        chinese(start, chinese_before)
    } else {
        english(start, index - chinese_before)
    }
}

/// North America reserves 555-0100 to 555-0199 for fiction.
pub fn phone(dice: &mut Dice) -> String {
    format!("+1 {} 555 01{:02}", dice.roll(201..=989), dice.roll(0..=99))
}

fn english(start: usize, ordinal: usize) -> Company {
    let turn = start + ordinal;
    let word = format!("{}{}", nth(&ENGLISH_HEADS, turn), nth(&ENGLISH_TAILS, turn));
    let trade = nth(&ENGLISH_TRADES, turn);
    let round = round(ordinal, ENGLISH_HEADS.len() * ENGLISH_TAILS.len() * ENGLISH_TRADES.len());
    Company {
        name: format!("{word} {trade}{round}{}", nth(&LEGAL_FORMS, turn + turn / 7)),
        domain: format!("{word}-{trade}{round}.example").to_lowercase(),
        is_chinese: false,
    }
}

fn chinese(start: usize, ordinal: usize) -> Company {
    let turn = start + ordinal;
    let (head, tail) = (nth(&CHINESE_HEADS, turn), nth(&CHINESE_TAILS, turn));
    let trade = nth(&CHINESE_TRADES, turn);
    let round = round(ordinal, CHINESE_HEADS.len() * CHINESE_TAILS.len() * CHINESE_TRADES.len());
    Company {
        name: format!("{}{}{}{round}有限公司", head.0, tail.0, trade.0),
        domain: format!("{}{}-{}{round}.example", head.1, tail.1, trade.1),
        is_chinese: true,
    }
}

fn nth<T: Copy>(words: &[T], turn: usize) -> T {
    words[turn % words.len()]
}

/// Tells names apart once the combinations have run out.
fn round(ordinal: usize, combinations: usize) -> String {
    match ordinal / combinations {
        0 => String::new(),
        completed => (completed + 1).to_string(),
    }
}
