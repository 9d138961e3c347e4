//! Checks that several partner actions share.

use model::Uin;

use crate::{Customer, books::Books, tencent::Refusal};

/// The vendor's limit is unknown. This one only keeps the sandbox's memory bounded.
const MAX_REMARK_CHARS: usize = 1000;

pub fn find(books: &Books, number: i64) -> Option<&Customer> {
    books.customer(Uin::new(number).ok()?)
}

pub fn customer(books: &Books, number: i64) -> Result<&Customer, Refusal> {
    find(books, number).ok_or_else(|| not_a_customer(number))
}

pub fn customer_mut(books: &mut Books, number: i64) -> Result<&mut Customer, Refusal> {
    let found = Uin::new(number).ok().and_then(|uin| books.customer_mut(uin));
    found.ok_or_else(|| not_a_customer(number))
}

pub fn check_remark(remark: &str) -> Result<(), Refusal> {
    if remark.chars().count() > MAX_REMARK_CHARS {
        let message = format!("Remark has at most {MAX_REMARK_CHARS} characters.");
        return Err(Refusal::new("InvalidParameter", message));
    }
    Ok(())
}

fn not_a_customer(number: i64) -> Refusal {
    let message = format!("{number} is not a customer of this partner.");
    Refusal::new("UnauthorizedOperation.NotCustomerUin", message)
}
