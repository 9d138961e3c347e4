//! Where an account can be registered.

use crate::{
    json::{Json, fields},
    tencent::{
        action::{Context, Outcome},
        parameters::Parameters,
    },
};

/// These are listed like any other, and then refused.
pub const REFUSED_DIALLING_CODES: [&str; 3] = ["7", "86", "380"];

/// The dialling code, the two ISO codes, and the names in English and Chinese.
const COUNTRIES: [[&str; 5]; 32] = [
    ["61", "AU", "AUS", "Australia", "澳大利亚"],
    ["55", "BR", "BRA", "Brazil", "巴西"],
    ["1", "CA", "CAN", "Canada", "加拿大"],
    ["86", "CN", "CHN", "China", "中国"],
    ["20", "EG", "EGY", "Egypt", "埃及"],
    ["33", "FR", "FRA", "France", "法国"],
    ["49", "DE", "DEU", "Germany", "德国"],
    ["852", "HK", "HKG", "Hong Kong (China)", "中国香港"],
    ["91", "IN", "IND", "India", "印度"],
    ["62", "ID", "IDN", "Indonesia", "印度尼西亚"],
    ["39", "IT", "ITA", "Italy", "意大利"],
    ["81", "JP", "JPN", "Japan", "日本"],
    ["853", "MO", "MAC", "Macao (China)", "中国澳门"],
    ["60", "MY", "MYS", "Malaysia", "马来西亚"],
    ["52", "MX", "MEX", "Mexico", "墨西哥"],
    ["31", "NL", "NLD", "Netherlands", "荷兰"],
    ["64", "NZ", "NZL", "New Zealand", "新西兰"],
    ["234", "NG", "NGA", "Nigeria", "尼日利亚"],
    ["63", "PH", "PHL", "Philippines", "菲律宾"],
    ["7", "RU", "RUS", "Russia", "俄罗斯"],
    ["966", "SA", "SAU", "Saudi Arabia", "沙特阿拉伯"],
    ["65", "SG", "SGP", "Singapore", "新加坡"],
    ["27", "ZA", "ZAF", "South Africa", "南非"],
    ["82", "KR", "KOR", "South Korea", "韩国"],
    ["34", "ES", "ESP", "Spain", "西班牙"],
    ["66", "TH", "THA", "Thailand", "泰国"],
    ["90", "TR", "TUR", "Türkiye", "土耳其"],
    ["380", "UA", "UKR", "Ukraine", "乌克兰"],
    ["971", "AE", "ARE", "United Arab Emirates", "阿联酋"],
    ["44", "GB", "GBR", "United Kingdom", "英国"],
    ["1", "US", "USA", "United States", "美国"],
    ["84", "VN", "VNM", "Vietnam", "越南"],
];

/// The two-letter codes of the countries that share a dialling code.
pub fn areas(dialling_code: &str) -> Vec<&'static str> {
    COUNTRIES
        .iter()
        .filter(|[code, ..]| *code == dialling_code)
        .map(|[_, area, ..]| *area)
        .collect()
}

pub fn get_country_codes(_: &mut Context<'_>, _: &Parameters<'_>) -> Outcome {
    let rows = COUNTRIES.map(|[code, two_letters, three_letters, english, chinese]| {
        // The misspelling of ISO is the vendor's.
        fields! {
            "EnName": english,
            "Name": chinese,
            "IOS2": two_letters,
            "IOS3": three_letters,
            "Code": code,
        }
    });
    Ok(fields! { "Data": Json::objects(rows) })
}
