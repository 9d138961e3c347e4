//! What can be recorded.

use platform::db::stored_as_text;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Action {
    CreditRequested,
    CreditApplied,
    CreditRefused,
    CreditUnknown,
    CreditNotApplied,
    CreditCancelled,
    CreditMarkedApplied,
    CreditMarkedNotApplied,
    BatchConfirmed,
    BatchStopped,
    RuleSet,
    RuleRemoved,
    TopUpsPaused,
    TopUpsResumed,
    ApprovalRequested,
    ApprovalGiven,
    ApprovalRefused,
    ApprovalWithdrawn,
    ApprovalExpired,
    ApprovalClosed,
    PolicyChanged,
    ThresholdsChanged,
    RemarkRequested,
    RemarkChanged,
    RemarkFailed,
    RemarkUnknown,
    NoteAdded,
    NoteRemoved,
    CustomerJoined,
    SignedIn,
    SignInFailed,
    UserAdded,
    RoleChanged,
    UserDisabled,
    UserEnabled,
    PasswordReset,
    TokenCreated,
    CodeRefused,
    ConfirmationFailed,
    PasswordChanged,
    SecondFactorSet,
    SecondFactorRemoved,
    RecoveryCodeUsed,
    RecoveryCodesRenewed,
    SessionsEnded,
    ReachChanged,
    SamePersonSet,
    RoleWithdrawn,
    RoleUnreadable,
    TokenRevoked,
    ConnectionAdded,
    ConnectionChanged,
    KeysReplaced,
    ConnectionRemoved,
    ConnectionArchived,
    ConnectionUnarchived,
    BackfillStarted,
    KeyLinked,
    KeyUnlinked,
    ChannelAdded,
    ChannelChanged,
    ChannelRemoved,
    MailServerChanged,
    #[strum(serialize = "company_renamed")]
    BusinessRenamed,
    BusinessChanged,
    TaxCodeSet,
    TaxCodeRemoved,
    NumberingChanged,
    LetterheadChanged,
    LogoChanged,
    EmailTemplateChanged,
    BooksChanged,
    PriceSet,
    PriceRemoved,
    BillingDetailsChanged,
    RateSet,
    // Entries are sealed with the names that these had.
    #[strum(serialize = "statement_issued")]
    InvoiceIssued,
    #[strum(serialize = "statement_emailed")]
    InvoiceEmailed,
    CreditNoteIssued,
    OpeningItemSet,
    OpeningItemRemoved,
    CompanyAdded,
    CompanyChanged,
    CompaniesMerged,
    AccountMoved,
    ContactSet,
    ContactRemoved,
    PriceListSet,
    PriceListRemoved,
    BillChangeAccepted,
    BillChangeDeclined,
    PaymentRecorded,
    RefundRecorded,
    PaymentReversed,
    AuditResealed,
    Restored,
    RestoreConfirmed,
    CopiedToPostgres,
    MasterKeyRotated,
    MasterKeyReplaced,
    // These have an outcome.
    SendCode,
    CreateAccount,
    InviteCustomer,
    InviteSubReseller,
    ApproveCustomer,
    ApproveSubReseller,
    RejectApplicant,
    SuspendCustomer,
    ResumeCustomer,
    CreateProject,
    EditProject,
    DeleteProject,
    DisableProject,
    EnableProject,
    MoveResources,
    AddMembers,
    SetPolicies,
    RemoveMembers,
    AddQuota,
    SetQuota,
    DeleteQuotas,
    ApplyForQuota,
    ImportQuotas,
    AddDirectory,
    RenameDirectory,
    DeleteDirectory,
    FileProjects,
    UnfileProjects,
    CreateTag,
    DeleteTags,
    ChangeTags,
}
stored_as_text!(Action);

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Topic {
    Credit,
    Approvals,
    Thresholds,
    Billing,
    Remarks,
    Onboarding,
    Suspensions,
    Projects,
    Access,
    Connections,
    Channels,
    Business,
    Installation,
}

impl Action {
    /// Whether it is a call to the vendor, with one entry before it and one after.
    pub fn has_outcome(self) -> bool {
        self != Self::CustomerJoined
            && matches!(self.topic(), Topic::Projects | Topic::Onboarding | Topic::Suspensions)
    }

    pub fn topic(self) -> Topic {
        use Action::*;
        match self {
            CreditRequested
            | CreditApplied
            | CreditRefused
            | CreditUnknown
            | CreditNotApplied
            | CreditCancelled
            | CreditMarkedApplied
            | CreditMarkedNotApplied
            | BatchConfirmed
            | BatchStopped
            | RuleSet
            | RuleRemoved
            | TopUpsPaused
            | TopUpsResumed => Topic::Credit,
            ApprovalRequested | ApprovalGiven | ApprovalRefused | ApprovalWithdrawn
            | ApprovalExpired | ApprovalClosed | PolicyChanged => Topic::Approvals,
            Restored | RestoreConfirmed | CopiedToPostgres | MasterKeyRotated
            | MasterKeyReplaced => Topic::Installation,
            BusinessRenamed | BusinessChanged | TaxCodeSet | TaxCodeRemoved | NumberingChanged
            | LetterheadChanged | LogoChanged | EmailTemplateChanged | BooksChanged => {
                Topic::Business
            }
            PriceSet
            | PriceRemoved
            | BillingDetailsChanged
            | RateSet
            | InvoiceIssued
            | CreditNoteIssued
            | OpeningItemSet
            | OpeningItemRemoved
            | CompanyAdded
            | CompanyChanged
            | CompaniesMerged
            | AccountMoved
            | ContactSet
            | ContactRemoved
            | PriceListSet
            | PriceListRemoved
            | InvoiceEmailed
            | BillChangeAccepted
            | BillChangeDeclined
            | PaymentRecorded
            | RefundRecorded
            | PaymentReversed => Topic::Billing,
            CreateProject | EditProject | DeleteProject | DisableProject | EnableProject
            | MoveResources | AddMembers | SetPolicies | RemoveMembers | AddQuota | SetQuota
            | DeleteQuotas | ApplyForQuota | ImportQuotas | AddDirectory | RenameDirectory
            | DeleteDirectory | FileProjects | UnfileProjects | CreateTag | DeleteTags
            | ChangeTags => Topic::Projects,
            ThresholdsChanged => Topic::Thresholds,
            ChannelAdded | ChannelChanged | ChannelRemoved | MailServerChanged => Topic::Channels,
            RemarkRequested | RemarkChanged | RemarkFailed | RemarkUnknown | NoteAdded
            | NoteRemoved => Topic::Remarks,
            SendCode | CreateAccount | CustomerJoined | InviteCustomer | InviteSubReseller
            | ApproveCustomer | ApproveSubReseller | RejectApplicant => Topic::Onboarding,
            SuspendCustomer | ResumeCustomer => Topic::Suspensions,
            SignedIn | SignInFailed | UserAdded | RoleChanged | UserDisabled | UserEnabled
            | PasswordReset | TokenCreated | AuditResealed => Topic::Access,
            CodeRefused | ConfirmationFailed | PasswordChanged | SecondFactorSet
            | SecondFactorRemoved | RecoveryCodeUsed | RecoveryCodesRenewed | SessionsEnded
            | ReachChanged | SamePersonSet | RoleWithdrawn | RoleUnreadable | TokenRevoked => {
                Topic::Access
            }
            ConnectionAdded | ConnectionChanged | KeysReplaced | ConnectionRemoved
            | ConnectionArchived | ConnectionUnarchived | BackfillStarted | KeyLinked
            | KeyUnlinked => Topic::Connections,
        }
    }
}

/// How far a change at the vendor has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Outcome {
    /// With no later entry, the server stopped before the answer was in.
    Requested,
    Done,
    PartlyDone,
    Failed,
    Uncertain,
}
stored_as_text!(Outcome);
