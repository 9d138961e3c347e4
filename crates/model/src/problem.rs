/// Why something that a person asked for was not accepted.
///
/// The wording lives in the language catalogues, under `problem-` and the variant's name.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    thiserror::Error,
    serde::Serialize,
    serde::Deserialize,
    strum::IntoStaticStr,
    strum::EnumIter,
)]
#[strum(serialize_all = "kebab-case")]
#[error("{self:?}")]
pub enum Problem {
    Required,
    TooLong { limit: usize },
    TooShort { limit: usize },
    ControlCharacters,
    NotAChoice,
    NotInRange { limit: usize },

    AmountNotANumber,
    AmountExponent,
    AmountSeparators,
    AmountTooPrecise,
    AmountTooLarge,
    AmountOtherCurrency,
    AmountZero,
    AmountNegative,
    AmountAboveAvailable,
    KeyReused,
    ReviewOutdated,
    AllocationNotWaiting,
    AllocationSettled,
    NoEvidenceYet,
    MayStillArrive,
    EvidenceChanged,
    OwnAllocation,

    LimitNegative,
    OwnRequest,
    NothingToApprove,
    PartOfBatch,
    RequestEnded,
    ApprovalOutdated,
    NowLeavesNothing,

    NothingUploaded,
    FileAndCells,
    UploadBroken,
    ReasonMissing,
    TotalTooLarge,
    RepeatedCustomer { limit: usize },
    BatchHasProblems,
    BatchOutdated,

    TargetNotAbove,
    RuleWaiting,

    NotAnAddress,
    TooManyAddresses { limit: usize },
    NotAHost,
    WebhookInvalid,
    SecretNotBase64,
    PasswordInTheClear,
    PasswordForOtherHost,
    NoMailServer,
    NoTopic,

    NotAUin,
    UnknownCustomer,
    FormerCustomer,
    NotAMonth,
    MonthInFuture,
    TooManyExports,

    NotAnEmail,
    EmailRegistered,
    NameOnlyDigits,
    CountryRefused,
    IndustryRefused,
    NotAPhoneNumber,
    PhoneOfOtherCountry,
    PhoneUsedUp,
    CodeJustSent { limit: usize },
    TooManyCodes,
    NotACode,
    WrongCode,
    PasswordLength,
    PasswordKinds,
    PasswordSpace,
    PasswordRefused,
    SignUpSent,
    SignUpBusy,
    SeveralAccounts,
    HasCreditAlready,
    JustInvited,
    OnlyForSubResellers,
    NotApplying,

    NameDiffers,
    AlreadySuspended,
    NotSuspended,
    OppositeOpen,
    OppositeMayArrive,
    ApprovalsSwitchedOff,
    TooManyNotes { limit: usize },

    NameCharacters,
    NameTaken,
    PasswordsDiffer,
    WrongCredentials,
    TooManyAttempts { limit: usize },
    SetupLinkInvalid,
    LastAdmin,
    UserDisabled,

    KeyCharacters,
    EndpointInvalid,
    EndpointNotHttps,
    NotADomain,
    NotForThisKind,
    ConnectionHasAllocations,
    WrongKind,
    KeyOfAnotherAccount,

    NoDailyTotals,
    DayNotInMonth,
    NoFileSoEarly,
    MonthNotBilled,
    BillTooLongToExport,

    NothingChosen,
    TooManyChosen { limit: usize },
    NoLongerThere,
    ChangedMeanwhile,
    StoppedEarly,
    ProjectNameCharacters,
    ProjectNotEmpty,
    DirectoryNotEmpty,
    NotAWholeNumber,
    CountAmbiguous,
    BelowUse,
    NotAboveLimit,
    AboveHighest { limit: usize },
    NotAdjustable,
    AlreadyApplied,
    QuotaExists,
    LevelSkipped,
    RepeatedQuota { limit: usize },
    ImportOutdated,
    TagKeyCharacters,
    TagValueCharacters,
    TagReserved,
    TagExists,
    TagInUse,
    TagKeyTwice,
    TagsChanged,
    TagsBusy,
    ProjectIds,

    TableTooLarge { limit: usize },
    TableTooManyRows { limit: usize },
    TableEmpty,
    TableFileKind,
    TableProtected,
    TableDamaged,
    TableEncoding,
    TableNoHeader,
    TableSeveralSheets,
    ColumnMissing,
    ColumnRepeated,
    QuoteUnclosed,
    RowAboveHeader,
    RowHidden,
    RowSurplusCells,
    CellIsDate,
    CellIsError,
    AmountAmbiguous,
    AmountMixedMarks,
    AmountSplit,
    AmountScaled,
    AmountMarkedAsReclaim,
    TotalDiffers,
    UinShortened,
}

impl Problem {
    /// The number that the wording mentions, if it has one.
    pub fn limit(self) -> Option<usize> {
        match self {
            Self::TooLong { limit }
            | Self::TooShort { limit }
            | Self::NotInRange { limit }
            | Self::TooManyAttempts { limit }
            | Self::TableTooLarge { limit }
            | Self::TableTooManyRows { limit }
            | Self::TooManyAddresses { limit }
            | Self::TooManyChosen { limit }
            | Self::AboveHighest { limit }
            | Self::CodeJustSent { limit }
            | Self::TooManyNotes { limit }
            | Self::RepeatedQuota { limit }
            | Self::RepeatedCustomer { limit } => Some(limit),
            _ => None,
        }
    }
}
