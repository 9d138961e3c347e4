//! The words and signs that say what an amount counts.

use model::Problem;

use crate::{
    Content,
    fold::{folded, key},
};

const DOLLARS: &[&str] =
    &["usdollars", "usdollar", "dollars", "dollar", "usd", "us$", "$us", "$", "美元", "美金"];
const OTHER_SIGNS: &str = "€£¥￥￡¢₩￦₹₽₺₫₱฿₪₦₴";
/// These end the names of currencies, but also stand inside other words.
const OTHER_ENDINGS: [char; 6] = ['元', '圆', '円', '币', '幣', '원'];
const OTHER_NAMES: &str = "aed ars aud bdt brl cad chf clp cnh cny cop czk dkk egp eur gbp hkd huf \
    idr ils inr jpy kes krw kzt lkr mop mxn myr ngn nok ntd nzd php pkr pln qar rmb ron rub sar sek \
    sgd thb try twd uah usdt vnd zar euro euros yuan renminbi yen pounds rupees baht rm rp rs kr fr \
    zł kč руб 英镑 卢布 卢比 泰铢";
const SCALES: &str = "thousands thousand millions million billions billion 000s 000 cents \
    mio mn mm bn k m w 百万 千万 万 萬 千 百 亿 美分 分";
const LEAD_INS: &[&str] = &["金额单位", "货币单位", "单位", "币种", "currency", "unit", "in"];
const MAX_TITLE_BYTES: usize = 4096;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Dollars,
    OtherCurrency,
    Scaled,
}

impl Unit {
    pub fn problem(self) -> Option<Problem> {
        match self {
            Self::Dollars => None,
            Self::OtherCurrency => Some(Problem::AmountOtherCurrency),
            Self::Scaled => Some(Problem::AmountScaled),
        }
    }

    pub fn problem_in(self, content: Content) -> Option<Problem> {
        self.problem().filter(|_| content == Content::InDollars || self == Self::Scaled)
    }
}

/// Takes a [`key`], such as `usd`, `in€` or `单位万元`.
pub fn unit_named(name: &str) -> Option<Unit> {
    let name = name.replace('\'', "");
    let after_lead_in = LEAD_INS.iter().filter_map(|lead_in| name.strip_prefix(lead_in));
    let mut names = after_lead_in.chain([name.as_str()]);
    names.find_map(|name| if is_scaled(name) { Some(Unit::Scaled) } else { currency_named(name) })
}

/// Looks only where a title states a unit: in brackets, or after a word such as `Currency`.
pub fn unit_in_title(title: &str) -> Option<Unit> {
    let title = folded(&title[..title.floor_char_boundary(MAX_TITLE_BYTES)]);
    let words: Vec<String> = title.split([' ', ':', '(', ')', ',']).map(key).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).filter(|w| !w.is_empty()).collect();
    let announced = words.windows(2).filter(|pair| {
        LEAD_INS.iter().any(|lead_in| match lead_in.is_ascii() {
            true => pair[0] == *lead_in,
            false => pair[0].ends_with(lead_in),
        })
    });
    let bracketed = title.split('(').skip(1).filter_map(|rest| rest.split(')').next()).map(key);
    let names = announced.map(|pair| pair[1].to_owned()).chain(bracketed);
    // One or two letters are more likely someone's initials.
    let names = names.filter(|name| name.len() > 2);
    let others = names.filter_map(|name| unit_named(&name)).filter(|unit| *unit != Unit::Dollars);
    others.min_by_key(|unit| *unit != Unit::Scaled)
}

fn currency_named(name: &str) -> Option<Unit> {
    let mut after_dollars = DOLLARS.iter().filter_map(|mark| name.strip_prefix(mark));
    if after_dollars.any(|rest| rest.is_empty() || DOLLARS.contains(&rest)) {
        return Some(Unit::Dollars);
    }
    let is_short = name.chars().count() <= 6;
    let is_other = OTHER_NAMES.split(' ').any(|other| other == name)
        || is_short && name.contains(|c| c == '$' || OTHER_SIGNS.contains(c))
        || is_short && name.ends_with(OTHER_ENDINGS);
    is_other.then_some(Unit::OtherCurrency)
}

fn is_scaled(name: &str) -> bool {
    let rests = SCALES.split(' ').flat_map(|s| [name.strip_prefix(s), name.strip_suffix(s)]);
    rests.flatten().any(|rest| rest.is_empty() || currency_named(rest).is_some())
}
