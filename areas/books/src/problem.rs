use platform::Problems;

/// Why this area did not accept something. Its words are under `problem-` and the variant's name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Problems, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum BooksProblem {
    DayInFuture,
    DayBeforeInvoice,
    AboveOwed,
    AboveCredit,
    PaymentRepeated,
    NoSuchPayment,
}
