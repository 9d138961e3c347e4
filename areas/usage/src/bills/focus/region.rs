//! The vendor's bills name a region, as in "Southeast Asia (Singapore)", but give no id for it.

/// A finance zone is a region of its own, and is left to go by its name.
const IDS: [(&str, &str); 20] = [
    ("Bangkok", "ap-bangkok"),
    ("Beijing", "ap-beijing"),
    ("Chengdu", "ap-chengdu"),
    ("Chongqing", "ap-chongqing"),
    ("Frankfurt", "eu-frankfurt"),
    ("Guangzhou", "ap-guangzhou"),
    ("Hong Kong", "ap-hongkong"),
    ("Hong Kong, China", "ap-hongkong"),
    ("Jakarta", "ap-jakarta"),
    ("Mumbai", "ap-mumbai"),
    ("Nanjing", "ap-nanjing"),
    ("Sao Paulo", "sa-saopaulo"),
    ("São Paulo", "sa-saopaulo"),
    ("Seoul", "ap-seoul"),
    ("Shanghai", "ap-shanghai"),
    ("Silicon Valley", "na-siliconvalley"),
    ("Singapore", "ap-singapore"),
    ("Tokyo", "ap-tokyo"),
    ("Toronto", "na-toronto"),
    ("Virginia", "na-ashburn"),
];

/// An unknown region's name serves as its id.
pub fn id_of(name: &str) -> &str {
    let place =
        name.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')).map(|(_, place)| place);
    IDS.iter().find(|(known, _)| Some(*known) == place).map_or(name, |(_, id)| id)
}
