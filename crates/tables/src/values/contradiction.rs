use model::{Amount, Problem};

use super::{Unit, unit_named};
use crate::fold::key;

const MAX_WORD_BYTES: usize = 32;
const TAKING_WORDS: &str = "reclaim reclaimcredit reclaimed deduct deduction subtract decrease reduce withdraw \
    withdrawal revoke minus 收回 回收 收回额度 回收额度 扣减 扣除 扣回 减少 调减 退回 扣減 減少";

/// What is wrong with `amount` if `text` stands beside it, alone in a cell.
pub fn contradiction(text: &str, amount: Amount) -> Option<Problem> {
    let word = (text.len() <= MAX_WORD_BYTES).then(|| key(text))?;
    // In lower case, many a currency's code is somebody's name.
    let is_code = text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_uppercase());
    if (is_code || word.ends_with(['币', '幣'])) && unit_named(&word) == Some(Unit::OtherCurrency)
    {
        return Some(Problem::AmountOtherCurrency);
    }
    let says_to_take = TAKING_WORDS.split(' ').any(|taking| taking == word);
    (says_to_take && amount.is_positive()).then_some(Problem::AmountMarkedAsReclaim)
}
