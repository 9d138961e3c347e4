use serde::{Deserialize, Serialize};

use crate::record::{Decoded, Record};

/// A name in both of the vendors' languages. Where only one is given, it serves for both.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Words {
    pub chinese: String,
    pub english: String,
}

/// A region or a product.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Listed {
    pub code: String,
    pub name: Words,
    pub unit: String,
}

impl Words {
    pub(crate) fn of_region(row: &Record) -> Self {
        Self::read(row, "RegionName", "RegionEnName")
    }

    pub(crate) fn of_product(row: &Record) -> Self {
        Self::read(row, "ProductName", "ProductEnName")
    }

    pub(crate) fn read(row: &Record, chinese: &str, english: &str) -> Self {
        Self {
            chinese: row.first_text(&[chinese, english]),
            english: row.first_text(&[english, chinese]),
        }
    }
}

impl From<String> for Words {
    fn from(name: String) -> Self {
        Self { chinese: name.clone(), english: name }
    }
}

/// Both vendors use the same fields for these.
impl Listed {
    pub(crate) fn region(row: &Record) -> Decoded<Self> {
        let code = row.required_text("RegionId")?;
        Ok(Self { code, name: Words::of_region(row), unit: String::new() })
    }

    pub(crate) fn product(row: &Record) -> Decoded<Self> {
        let code = row.required_text("ProductCode")?;
        Ok(Self { code, name: Words::of_product(row), unit: row.text("Unit") })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_language_stands_in_for_the_other() {
        for json in [r#"{"RegionName": "x", "RegionEnName": ""}"#, r#"{"RegionEnName": "x"}"#] {
            let row = serde_json::from_str(json).unwrap();
            assert_eq!(Words::of_region(&row), Words::from("x".to_owned()));
        }
    }
}
