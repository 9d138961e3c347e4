use platform::Problems;

/// Why this area did not accept something. Its words are under `problem-` and the variant's name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Problems, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum BillingProblem {
    DaysRange { limit: usize },
    FormSentBefore,
    ProductNeedsCustomer,
    LastBeforeFirst,
    RuleTies,
    MonthIssued,
    MonthStillOpen,
    DraftBlocked,
    DraftOutdated,
    NoCompanyName,
    BillChangedAgain,
    BillChangeUnaccepted,
    StatementNotStanding,
    CreditedMeanwhile,
    AboveStatement,
    NoBillingEmail,
    MailingOutdated,
    NumberUsed { limit: usize },
    NotALogo,
    LogoTooLarge { limit: usize },
    LogoTooManyPixels { limit: usize },
    NoFont,
    NoSuchPrice,
    NoSuchDraft,
    NoSuchStatement,
}
