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
#[error("{}", self.name())]
pub enum Problem {
    Required,
    TooLong {
        limit: usize,
    },
    TooShort {
        limit: usize,
    },
    ControlCharacters,
    NotAChoice,
    NotInRange {
        limit: usize,
    },

    AmountNotANumber,
    AmountExponent,
    AmountSeparators,
    AmountTooPrecise,
    AmountTooLarge,
    AmountOtherCurrency,
    AmountZero,
    AmountNegative,

    LimitNegative,

    NothingUploaded,
    FileAndCells,
    UploadBroken,
    ReasonMissing,
    TotalTooLarge,
    RepeatedCustomer {
        limit: usize,
    },

    NotAnAddress,
    TooManyAddresses {
        limit: usize,
    },
    NotAHost,
    WebhookInvalid,
    SecretNotBase64,
    NotATokenAddress,

    NotAUin,
    NotAMonth,
    MonthInFuture,

    NotAnEmail,

    NameCharacters,
    NameTaken,

    EndpointInvalid,
    EndpointNotHttps,
    HostOffLimits,
    NotADomain,

    NotANumber,
    NotAboveZero,
    NumberTooLarge,
    TooManyDecimals {
        limit: usize,
    },
    PercentRange {
        limit: usize,
    },
    NotADay,
    NotACurrency,

    ChangedMeanwhile,
    NotAWholeNumber,
    CountAmbiguous,
    LevelSkipped,

    TableTooLarge {
        limit: usize,
    },
    TableTooManyRows {
        limit: usize,
    },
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
    IdSpoiled,
    CurrencyDiffers,
    PercentAmbiguous,
    NotADate,
    DateAmbiguous,
    DateMixedOrders,

    NoSuchPage,
    /// One of the reasons that an area lists for itself. Those above are stored with an upload.
    #[serde(skip)]
    OfArea(AreaProblem),
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct AreaProblem {
    pub name: &'static str,
    pub limit: Option<usize>,
}

impl Problem {
    pub fn name(self) -> &'static str {
        if let Self::OfArea(its) = self { its.name } else { self.into() }
    }

    /// The number that the wording mentions, if it has one.
    pub fn limit(self) -> Option<usize> {
        match self {
            Self::TooLong { limit }
            | Self::TooShort { limit }
            | Self::NotInRange { limit }
            | Self::TableTooLarge { limit }
            | Self::TableTooManyRows { limit }
            | Self::TooManyAddresses { limit }
            | Self::TooManyDecimals { limit }
            | Self::PercentRange { limit }
            | Self::RepeatedCustomer { limit } => Some(limit),
            Self::OfArea(its) => its.limit,
            _ => None,
        }
    }
}
