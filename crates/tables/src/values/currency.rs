//! Currencies, by their codes, signs and everyday names.

use model::Currency;

use crate::fold::key;

/// Each with the signs and names that it goes by. Several share `$`, `¥`, `元` and `kr`.
const NAMES: &[(&str, &str)] = &[
    ("USD", "$ us$ $us dollar dollars usdollar usdollars 美元 美金"),
    ("SGD", "$ s$ sg$ singaporedollar 新加坡元 新元 新币"),
    ("HKD", "$ hk$ hongkongdollar 港元 港币 港幣"),
    ("AUD", "$ a$ au$ australiandollar 澳元"),
    ("CAD", "$ c$ ca$ canadiandollar 加元"),
    ("NZD", "$ nz$"),
    ("TWD", "$ 元 nt$ ntd 新台币 新台幣"),
    ("MXN", "$ mx$"),
    ("BRL", "r$"),
    ("CNY", "¥ ￥ 元 cn¥ rmb yuan renminbi 人民币 人民幣"),
    ("JPY", "¥ ￥ 円 jp¥ yen 日元"),
    ("EUR", "€ euro euros 欧元"),
    ("GBP", "£ ￡ 英镑"),
    ("KRW", "₩ ￦ 원 韩元"),
    ("INR", "₹ rs"),
    ("PKR", "rs"),
    ("MYR", "rm 马币"),
    ("IDR", "rp 印尼盾"),
    ("THB", "฿ baht 泰铢"),
    ("VND", "₫ đ 越南盾"),
    ("PHP", "₱"),
    ("TRY", "₺"),
    ("PLN", "zł"),
    ("CZK", "kč"),
    ("SEK", "kr"),
    ("NOK", "kr"),
    ("DKK", "kr"),
];

/// `None` for a sign that several share.
pub fn currency_named(text: &str) -> Option<Currency> {
    match currencies_marked(text).as_slice() {
        [only] => Some(*only),
        _ => None,
    }
}

/// All that a code, a sign or a name can stand for.
pub fn currencies_marked(mark: &str) -> Vec<Currency> {
    let mark = key(mark);
    let named = NAMES.iter().filter(|(_, names)| names.split(' ').any(|name| name == mark));
    let codes = named.map(|(code, _)| *code).chain([mark.trim_matches('$')]);
    codes.filter_map(|code| code.parse().ok()).filter(|code: &Currency| code.is_known()).collect()
}
