use std::{fmt, str::FromStr};

use crate::Problem;

/// A Tencent Cloud account number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Uin(i64);

impl Uin {
    pub fn new(number: i64) -> Result<Self, Problem> {
        (number > 0).then_some(Self(number)).ok_or(Problem::NotAUin)
    }

    pub const fn number(self) -> i64 {
        self.0
    }
}

impl FromStr for Uin {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let digits = text.trim();
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Problem::NotAUin);
        }
        Self::new(digits.parse().map_err(|_| Problem::NotAUin)?)
    }
}

impl fmt::Display for Uin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

crate::serde_as_text!(Uin);
