use platform::Problems;

/// Why this area did not accept something. Its words are under `problem-` and the variant's name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Problems, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum ResourceProblem {
    ProjectNameCharacters,
    ProjectNotEmpty,
    DirectoryNotEmpty,
    BelowUse,
    NotAboveLimit,
    AboveHighest { limit: usize },
    NotAdjustable,
    AlreadyApplied,
    QuotaExists,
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
    NoSuchProject,
    NoSuchDirectory,
    NoSuchMember,
    NoSuchQuota,
    NoSuchQuotaImport,
}
